// See embed.ts.
declare module "*?raw" {
  const text: string;
  export default text;
}

declare module "*?bundle" {
  const text: string;
  export default text;
}
