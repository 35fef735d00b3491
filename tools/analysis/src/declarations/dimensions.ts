// A dimension in source: its name and type from the types, and its unit from its declaration.
import { Node, type SourceFile, type ts } from "ts-morph";
import { callsOf } from "./calls.js";
import { type Origin, originOf, propertyValue } from "./origin.js";
import { checkerOf, textOf, typeAt } from "./types.js";
import { dimensionOf } from "./wiring.js";

export interface DimensionInfo extends Origin {
  readonly name: string;
  /** The type of its values. */
  readonly type: ts.Type;
  /** Known only where the call of `sd` shows it. */
  readonly unit: string | undefined;
  readonly isParam: boolean;
}

export function dimensionFrom(type: ts.Type, origin: Origin): DimensionInfo | undefined {
  const dimension = dimensionOf(checkerOf(origin.declaration), type);
  if (!dimension) return undefined;
  const unit = Node.isCallExpression(origin.value) ? propertyValue(origin.value.getArguments()[2], "unit") : undefined;
  const written = unit && (originOf(unit).value ?? unit);
  const isParam = type.getProperty("~param") !== undefined;
  return { name: dimension.sd, type: dimension.type, unit: written && textOf(typeAt(written)), isParam, ...origin };
}

/** The dimension that an expression stands for, if the types can tell. */
export const dimensionAt = (syntax: Node): DimensionInfo | undefined => dimensionFrom(typeAt(syntax), originOf(syntax));

/** Every dimension that `file` declares with `sd` or `param`, exported or not. */
export function dimensionsIn(file: SourceFile): DimensionInfo[] {
  return callsOf(file, ["sd", "param"]).flatMap((value) => {
    const parent = value.getParent();
    const declaration = Node.isVariableDeclaration(parent) || Node.isPropertyAssignment(parent) ? parent : value;
    return dimensionFrom(typeAt(value), { declaration, value }) ?? [];
  });
}
