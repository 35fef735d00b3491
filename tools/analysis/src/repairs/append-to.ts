import { Node, type ObjectLiteralExpression } from "ts-morph";
import { propertyValue, unwrap } from "../declarations/origin.js";
import type { Edit } from "./edit.js";
import { isWhole } from "./list-layout.js";
import { after, before } from "./repair.js";
import { insertEntry } from "./rewrite-list.js";

/** Adds an entry to the list that is an object's `property`. A list given by name may be shared, so it is spread. */
export function appendTo(object: ObjectLiteralExpression, property: string, entry: string): Edit[] {
  const value = propertyValue(object, property);
  if (!value) return [];
  if (Node.isShorthandPropertyAssignment(value)) return [after(value, `: [...${property}, ${entry}]`)];
  const list = unwrap(value);
  if (!Node.isArrayLiteralExpression(list)) return [before(value, "[..."), after(value, `, ${entry}]`)];
  return isWhole(list.compilerNode) ? insertEntry(list.compilerNode, entry) : [];
}
