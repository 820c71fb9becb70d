import "../../src/node/host.js";
import { verifyToJson } from "../../src/run/verify.js";

/** A whole run, as `dtg check` makes it. */
export const runCheck = (model, suites, options = {}) => verifyToJson(model, suites, { method: "graph", ...options });
