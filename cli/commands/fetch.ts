/** `ritz fetch`: public data into the user's cache. */
import { join } from "node:path";
import { FetchError, fetchFile } from "../../datasets/fetch.ts";
import { publicCatalogue } from "../../datasets/public_catalogue.ts";
import { cacheFolder } from "../../datasets/public_data.ts";
import { InputError } from "../../src/errors.ts";
import { quoted } from "../../src/io/file_errors.ts";
import { suggest } from "../../src/io/json.ts";
import type { CommonFlags } from "../flags.ts";
import { jsonText, printable, table } from "../text/terminal.ts";

function mirrorAddress(): string | undefined {
  const mirror = Deno.env.get("RITZ_MIRROR") || undefined;
  if (mirror === undefined || /^https?:$/.test(URL.parse(mirror)?.protocol ?? "")) return mirror;
  throw new InputError(
    `RITZ_MIRROR must be an address that starts with http:// or https://, not ${quoted(mirror)}.`,
  );
}

/** Runs the command. Each file that could not be had is a failure, and does not stop the others. */
export async function fetchData(ids: string[], { json }: CommonFlags): Promise<string[]> {
  const known = Object.keys(publicCatalogue), unknown = ids.find((id) => !known.includes(id));
  if (unknown !== undefined) {
    throw new InputError(`${quoted(unknown)} is not a dataset of public data. ${suggest(unknown, known)}`);
  }
  const folder = cacheFolder(), mirror = mirrorAddress(), files = [], failures: string[] = [];
  if (!folder) throw new InputError("There is no home folder for the cache. Name a folder in RITZ_CACHE.");
  const onDownload = (url: string): void => console.error(`Fetching ${url}`);
  for (const dataset of new Set(ids.length > 0 ? ids : known)) {
    for (const file of publicCatalogue[dataset]) {
      const status = await fetchFile(file, { folder, mirror, onDownload }).catch((error) => {
        if (!(error instanceof FetchError)) throw error;
        failures.push(printable(`${dataset}: ${error.message}`));
        return "failed";
      });
      const { credit, fingerprint } = file;
      files.push({ dataset, path: join(folder, file.path), status, credit, fingerprint });
    }
  }
  console.log(
    json ? jsonText({ cache: folder, files }) : table(files, [
      { heading: "Dataset", left: true, cell: ({ dataset }) => dataset },
      { heading: "Status", left: true, cell: ({ status }) => status },
      { heading: "Source", left: true, cell: ({ credit }) => credit },
    ]) + `\n\nThe cache is ${printable(folder)}`,
  );
  return failures;
}
