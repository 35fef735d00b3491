/** A text about the body of the `instances` named `path`, made into one about its member `key`. */
export const ofMember = (text: string, path: string, key: string | number): string =>
  text.replaceAll(`${path}[]`, () => `${path}[${key}]`);
