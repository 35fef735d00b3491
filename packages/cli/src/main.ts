#!/usr/bin/env node
import { guardStdout } from "./output/print.js";
import { runCommand } from "./program.js";

guardStdout();
await runCommand(process.argv.slice(2));
