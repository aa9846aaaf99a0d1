/** A thread that ends its process once the parent, whose id it is sent, has gone. */
import process from "node:process";

const POLL_MS = 1000;

addEventListener("message", (event) => {
  const parent: number = (event as MessageEvent).data;
  setInterval(() => process.ppid !== parent && Deno.kill(Deno.pid, "SIGKILL"), POLL_MS);
});
