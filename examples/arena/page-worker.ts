import { answer } from "./remote.js";

addEventListener("message", ({ data }) => answer(data));
