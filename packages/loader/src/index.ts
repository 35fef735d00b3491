export { LoadError } from "./load-error.js";
export { type Loaded, type LoadOptions, loadModel } from "./load-model.js";
