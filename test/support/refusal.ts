import { expect } from "vitest";

/** Matches an `SdError` with this code, whose message begins with the code and holds `text`. */
export const refusal = (code, text = "", details = {}) =>
  expect.objectContaining({
    name: "SdError",
    code,
    message: expect.toSatisfy((message) => message.startsWith(`${code}: `) && message.includes(text), text),
    ...details,
  });
