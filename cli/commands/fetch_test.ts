import { assert, assertEquals, assertMatch, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { readdirSync } from "node:fs";
import { createServer } from "node:http";
import { FetchError, fetchFile } from "../../datasets/fetch.ts";
import { publicCatalogue } from "../../datasets/public_catalogue.ts";
import { fingerprintOfNumbers, suiteSparse } from "../../datasets/public_file.ts";
import { tarOf } from "../../src/io/test_binary_files.ts";
import { gzipped, mtx, withFolder } from "../../src/io/test_files.ts";
import { dataFile, needs, projectFile } from "../../testing/needs.ts";

/** Runs `use` with the address of a server on this machine, and a new folder. */
async function served(answer, use) {
  const requests = [],
    server = createServer((request, response) => {
      requests.push(request.url);
      answer(response, request.url);
    });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  try {
    await withFolder(
      {},
      (at) => use({ mirror: `http://127.0.0.1:${server.address().port}`, folder: at("") }, requests),
    );
  } finally {
    server.closeAllConnections();
    await new Promise((resolve) => server.close(resolve));
  }
}

const archive = (name, text) => gzipped(tarOf({ [`${name}/${name}.mtx`]: text }));
const TEXT = mtx("coordinate real symmetric", "% Credit", "2 2 2", "1 1 4", "2 1 -1"),
  GOOD = archive("a", TEXT);
const FILE = suiteSparse("HB", "a", fingerprintOfNumbers([2, 2], [0, 2, 3], [0, 1, 0], [4, -1, -1]));

describe("Fetching a file", () => {
  it("follows a redirect, keeps the file whole, asks only once, and replaces a damaged copy", () =>
    served(
      (response, url) =>
        url === "/moved" ? response.end(GOOD) : response.writeHead(302, { location: "/moved" }).end(),
      async (options, requests) => {
        const path = `${options.folder}/matrices/a.mtx`;
        assertEquals([await fetchFile(FILE, options), await fetchFile(FILE, options)], ["fetched", "cached"]);
        assertEquals(requests, ["/MM/HB/a.tar.gz", "/moved"]);
        Deno.writeTextFileSync(path, TEXT.replace("-1", "-2"));
        assertEquals([await fetchFile(FILE, options), Deno.readTextFileSync(path)], ["replaced", TEXT]);
      },
    ));

  it("takes the same matrix in other words", () =>
    served(
      (response) => response.end(archive("a", mtx("array real general", "2 2", "4.0", "-1e0", "-1", "0"))),
      async (options) => assertEquals(await fetchFile(FILE, options), "fetched"),
    ));

  const half = (response, then) =>
    response.writeHead(200, { "content-length": GOOD.length }).write(GOOD.subarray(0, 40), then);
  const faults = {
    "a cut connection": [(response) => half(response, () => response.socket.end()), /was cut after/],
    "no answer": [(response) => response.socket.destroy(), /Cannot reach/],
    "a silent server": [(response) => half(response), /silent for 0.2 seconds/, 0.2],
    "a short archive": [(response) => response.end(GOOD.subarray(0, -4)), /cut short/],
    "another matrix": [
      (response) => response.end(archive("a", TEXT.replace("4", "4.000001"))),
      /Its fingerprint is/,
    ],
    "another archive": [(response) => response.end(archive("b", TEXT)), /does not hold a\/a.mtx/],
    "a login page": [(response) => response.end("<html>Log in</html>"), /not send the expected content/],
    "status 404": [(response) => response.writeHead(404).end("Gone"), /status 404/],
  };
  for (const [fault, [answer, message, patienceSeconds]] of Object.entries(faults)) {
    it(`keeps nothing after ${fault}`, () =>
      served(answer, async (options) => {
        const error = await assertRejects(() => fetchFile(FILE, { ...options, patienceSeconds }), FetchError);
        assertMatch(error.message, message);
        assertEquals(readdirSync(options.folder), []);
      }));
  }
});

describe("ritz fetch", () => {
  /** The command may reach the test's server, and no other. */
  async function ritz({ mirror, folder }, ...words) {
    const permissions = ["-RWES", `--allow-net=${new URL(mirror).host}`, "--no-prompt"];
    const args = [
      "run",
      ...permissions,
      "--config",
      projectFile("deno.json"),
      projectFile("cli/main.ts"),
      ...words,
    ];
    const env = { RITZ_MIRROR: mirror, RITZ_CACHE: folder, RITZ_DATA: "" };
    const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args, env }).output();
    return { code, out: new TextDecoder().decode(stdout), err: new TextDecoder().decode(stderr) };
  }

  it("names the nearest dataset, and fails on wrong content", () =>
    served((response) => response.end(archive("sherman1", TEXT)), async (options, requests) => {
      const unknown = await ritz(options, "fetch", "sherman");
      assertEquals([unknown.code, requests], [2, []]);
      assertMatch(unknown.err, /nearest valid one is "sherman1"/);
      const { code, out, err } = await ritz(options, "fetch", "sherman1", "--json");
      assertEquals([code, JSON.parse(out).files[0].status], [1, "failed"], err);
      assertMatch(err, /failed: sherman1: .*fingerprint/);
    }));

  it("gets every file of the catalogue, which the datasets then find", needs("data"), () => {
    const files = Object.values(publicCatalogue).flat();
    const answer = (response, url) => {
      const { path } = files.find((file) => new URL(file.url).pathname === url),
        bytes = Deno.readFileSync(dataFile(path));
      response.end(url.endsWith(".tar.gz") ? archive(/(\w+)\.mtx/.exec(path)[1], bytes) : bytes);
    };
    return served(answer, async (options) => {
      const solve = () =>
        ritz(options, "solve", "bcsstk09", "--count", "1", "--backend", "portable", "--threads", "1");
      assertMatch((await solve()).err, /Run `deno task fetch bcsstk09`/);
      const { code, out, err } = await ritz(options, "fetch", "--json");
      assertEquals([code, JSON.parse(out).files.length], [0, files.length], err);
      assert((await solve()).code === 0);
    });
  });
});
