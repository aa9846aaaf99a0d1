/** Writes the published JSON Schema of the run record from the one that the code checks. */
import { recordJsonSchema } from "../benchmarks/record/schema.ts";

const file = new URL("../docs/run-record.schema.json", import.meta.url);
Deno.writeTextFileSync(file, `${JSON.stringify(recordJsonSchema(), null, 2)}\n`);
