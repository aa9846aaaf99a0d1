/** Where the entries of a matrix lie. */
import type { JSX } from "preact";
import type { Sparsity } from "../../benchmarks/record/schema.ts";
import { integer, listed, sentences, significant } from "../format.ts";
import { Drawing, numbersOf, WIDTH } from "./drawing.tsx";

const SIDE = 300, TOP = 8, SHADES = 4;

function SparsityFigure({ pattern, names }: { pattern: Sparsity; names: string[] }): JSX.Element {
  const { rows, cols, nonzeros, bandwidth, bin, counts } = pattern;
  const bins = counts.flatMap((row, i) =>
    numbersOf(row).flatMap((count, j) => count > 0 ? { i, j, count } : [])
  );
  const fullest = Math.max(...bins.map(({ count }) => count)), unit = SIDE / Math.max(rows, cols);
  const [width, height] = [unit * cols, unit * rows], left = (WIDTH - width) / 2, bottom = TOP + height;
  const shades = Map.groupBy(bins, ({ count }) => Math.ceil(SHADES * count / fullest));
  const block = ({ i, j }: typeof bins[number]) => {
    const [across, down] = [Math.min(bin, cols - j * bin), Math.min(bin, rows - i * bin)];
    return `M${j * bin} ${i * bin}h${across}v${down}h-${across}z`;
  };
  return (
    <Drawing
      title={`Sparsity of ${listed(names)}`}
      sentence={sentences(
        `${integer(nonzeros)} entries, or ${significant(100 * nonzeros / (rows * cols), 2)}%, are not zero.`,
        `The farthest lies ${integer(bandwidth)} from the diagonal.`,
        bin > 1 &&
          `A square stands for ${
            integer(bin)
          } rows and columns, and its colour is stronger the more they hold.`,
      )}
      height={bottom + 40}
      rows={[
        ["First row", "First column", "Nonzeros"],
        ...bins.map(({ i, j, count }) => [i * bin + 1, j * bin + 1, count]),
      ]}
    >
      <g transform={`translate(${left} ${TOP}) scale(${unit})`} fill="#1f7fc4">
        {[...shades].map(([shade, own]) => (
          <path key={shade} d={own.map(block).join("")} opacity={(1 + shade) / (1 + SHADES)} />
        ))}
      </g>
      <rect x={left} y={TOP} width={width} height={height} fill="none" stroke="#8a929c" />
      <g text-anchor="end">
        <text x={left - 6} y={TOP + 10}>1</text>
        <text x={left - 6} y={bottom}>{integer(rows)}</text>
        <text x={left - 6} y={TOP + height / 2}>Row</text>
        <text x={left + width} y={bottom + 17}>{integer(cols)}</text>
      </g>
      <text x={left} y={bottom + 17}>1</text>
      <text x={WIDTH / 2} y={bottom + 30} text-anchor="middle">Column</text>
    </Drawing>
  );
}

/** One figure for each pattern. Matrices that look the same share it. */
export function SparsityFigures({ patterns }: { patterns: Sparsity[] }): JSX.Element {
  const groups = Map.groupBy(patterns, (pattern) => JSON.stringify({ ...pattern, matrix: "" }));
  return (
    <>
      {[...groups.values()].map((group, i) => (
        <SparsityFigure
          key={i}
          pattern={group[0]}
          names={group.map(({ matrix }) => matrix)}
        />
      ))}
    </>
  );
}
