import * as fc from "fast-check";

fc.configureGlobal({ seed: 1, numRuns: process.env.THOROUGH_TESTS ? 500 : 100 });
