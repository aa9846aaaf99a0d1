/** Mode shapes and partitions, on the surface of a mesh. */
import type { JSX } from "preact";
import type { Comparison, MeshPicture } from "../../benchmarks/record/schema.ts";
import { length, type Vector, weightedSum } from "../../src/fem/vector.ts";
import { modesBelow } from "../comparison/cases.ts";
import { counted, integer, listed, sentences, significant } from "../format.ts";
import { methodName } from "../methods.ts";
import { greatest } from "../ranking.ts";
import { Drawing, numbersOf, WIDTH } from "./drawing.tsx";
import { hex, type Rgb, Scene, Triad } from "./scene.tsx";

type Props = { study: Comparison; mesh: MeshPicture };

const HEIGHT = 340, KEY_HEIGHT = 40;
/** The largest motion, as a share of the longest side of the model. */
const SWING = 0.1;
/** Blue to yellow, ever lighter, so that the order shows without colour vision and in grey. */
const RAMP: Rgb[] = [[59, 60, 150], [42, 120, 162], [40, 175, 140], [140, 213, 80], [253, 231, 37]];
/** The set of Okabe and Ito, with indigo for its black. */
const PARTS: Rgb[] = [
  [0, 114, 178],
  [230, 159, 0],
  [0, 158, 115],
  [204, 121, 167],
  [86, 180, 233],
  [213, 94, 0],
  [240, 228, 66],
  [90, 70, 170],
];
const NO_PART: Rgb = [175, 180, 186];

function inGroups(list: string, size: number): number[][] {
  const all = numbersOf(list);
  return Array.from({ length: all.length / size }, (_, k) => all.slice(size * k, size * (k + 1)));
}

function vectorsOf(list: string): Vector[] {
  return inGroups(list, 3).map(([x, y, z]) => [x, y, z]);
}

function ramp(share: number): Rgb {
  const at = share * (RAMP.length - 1), k = Math.min(Math.floor(at), RAMP.length - 2);
  return RAMP[k].map((part, c) => part + (at - k) * (RAMP[k + 1][c] - part));
}

function coarseness({ outerFaces, faces }: MeshPicture): string | false {
  const drawn = numbersOf(faces).length / 4;
  return drawn < outerFaces &&
    `The surface is coarsened from ${integer(outerFaces)} faces to ${integer(drawn)}.`;
}

function ModeShapes({ study, mesh }: Props): JSX.Element {
  const points = vectorsOf(mesh.points), faces = inGroups(mesh.faces, 4);
  const across = Math.min(2, mesh.modes.length), down = Math.ceil(mesh.modes.length / across);
  const [width, height] = [WIDTH / across, HEIGHT / down];
  const modes = mesh.modes.map(({ index, motion: list }) => {
    const motion = vectorsOf(list), sizes = motion.map(length), peak = Math.max(...sizes) || 1;
    const hz = study.reference.frequenciesHz?.[index];
    return { number: modesBelow(study) + index + 1, hz, motion, sizes, peak };
  });
  const direction = ({ motion }: typeof modes[number]) =>
    "xyz"[greatest([0, 1, 2], (axis) => motion.reduce((sum, u) => sum + u[axis] * u[axis], 0))!];
  const directions = [...Map.groupBy(modes, direction)].map(([axis, own]) =>
    `along ${axis} in mode${own.length > 1 ? "s" : ""} ${listed(own.map(({ number }) => `${number}`))}`
  );
  return (
    <Drawing
      title="Mode shapes"
      sentence={sentences(
        `The reference's first ${counted(modes.length, "elastic mode")}, each scaled to its largest motion.`,
        `The surface moves most ${directions.join("; ")}.`,
        coarseness(mesh),
      )}
      height={HEIGHT + KEY_HEIGHT}
      rows={[
        ["x", "y", "z", ...modes.flatMap(({ number }) => [..."xyz"].map((axis) => `Mode ${number} ${axis}`))],
        ...points.map((point, k) => [...point, ...modes.flatMap(({ motion }) => motion[k])]),
      ]}
    >
      {modes.map(({ number, hz, motion, sizes, peak }, k) => {
        const [x, y] = [k % across * width, Math.floor(k / across) * height];
        return (
          <g key={k}>
            <text x={x + width / 2} y={y + 14} text-anchor="middle">
              Mode {number}
              {hz !== undefined && `, ${significant(hz, 4)} Hz`}
            </text>
            <Scene
              points={points.map((point, i) => weightedSum([1, 999 * SWING / peak], [point, motion[i]]))}
              faces={faces}
              colour={(face) => ramp(faces[face].reduce((sum, i) => sum + sizes[i], 0) / (4 * peak))}
              frame={{ x: x + 12, y: y + 22, width: width - 24, height: height - 30 }}
            />
          </g>
        );
      })}
      <Triad x={16} y={HEIGHT + 22} />
      <g transform={`translate(${WIDTH / 2 - 40} ${HEIGHT + 14})`}>
        <text x="-8" y="11" text-anchor="end">Displacement: 0</text>
        {Array.from(
          { length: 24 },
          (_, k) => <rect key={k} x={6 * k} width="7" height="12" fill={hex(ramp(k / 23))} />,
        )}
        <text x="152" y="11">largest</text>
      </g>
    </Drawing>
  );
}

function Partition(
  { study, mesh, partition }: Props & { partition: MeshPicture["partitions"][number] },
): JSX.Element {
  const { method, sizes } = partition, parts = numbersOf(partition.parts), { order } = study.problem;
  const points = vectorsOf(mesh.points), faces = inGroups(mesh.faces, 4);
  const between = order - sizes.reduce((sum, size) => sum + size, 0), keyed = sizes.length < PARTS.length;
  const range = [...new Set([Math.min(...sizes), Math.max(...sizes)])].map(integer).join(" to ");
  return (
    <Drawing
      title={method ? `Partition chosen by ${methodName(method)}` : "Partition of the problem"}
      sentence={sentences(
        `${counted(sizes.length, "part")} of ${range} DOFs.`,
        `The interface has ${integer(between)}, or ${significant(100 * between / order, 2)}% of all.`,
        parts.includes(-1) && "A grey cell has no free node inside a part.",
        sizes.length > PARTS.length && "Colours repeat.",
        coarseness(mesh),
      )}
      height={HEIGHT + KEY_HEIGHT}
      rows={[
        ["x", "y", "z", "Part"],
        ...faces.map((corners, face) => [
          ...weightedSum([0.25, 0.25, 0.25, 0.25], corners.map((k) => points[k])).map(Math.round),
          parts[face] + 1,
        ]),
      ]}
    >
      <Scene
        points={points}
        faces={faces}
        colour={(face) => PARTS[parts[face] % PARTS.length] ?? NO_PART}
        frame={{ x: 30, y: 10, width: WIDTH - 60, height: HEIGHT - 20 }}
      />
      <Triad x={16} y={HEIGHT + 22} />
      {keyed &&
        sizes.map((_, k) => (
          <g key={k} transform={`translate(${WIDTH / 2 + 20 + 62 * (k - sizes.length / 2)} ${HEIGHT + 14})`}>
            <rect width="12" height="12" fill={hex(PARTS[k])} />
            <text x="16" y="11">Part {k + 1}</text>
          </g>
        ))}
    </Drawing>
  );
}

/** The mode shapes, and each partition. */
export function MeshFigures({ study, mesh }: Props): JSX.Element {
  return (
    <>
      {mesh.modes.length > 0 && <ModeShapes study={study} mesh={mesh} />}
      {mesh.partitions.filter(({ sizes }) => sizes.length > 1).map((partition, i) => (
        <Partition key={i} study={study} mesh={mesh} partition={partition} />
      ))}
    </>
  );
}
