const refused = (list, message) => `
type M = Model<${list}>;
//             ~ ${message}`;

export const modelTypes = {
  "a sound list": `
const robot: Model<[typeof updateV, typeof updateX]> = model([updateV, updateX]);
type Empty = Model<[]>;
type Frozen = Model<readonly [typeof updateV]>;`,
  "a wrong order": refused(
    "[typeof updateX, typeof updateV]",
    'Premature_sd_req: updateX requires "v" before updateV estimates it. Move updateV up.',
  ),
  "a dimension that is never written": refused("[typeof light]", 'Never_written_req: light requires "x"'),
  "a dimension that is estimated twice": refused(
    '[typeof updateV, Node<"again", [], [typeof v]>]',
    'Overwriting_sd_estimate: again estimates "v"',
  ),
  "one name with two types": refused('[typeof updateV, Node<"r", [Sd<"v", string>], []>]', "Conflicting_sd_type"),
  "two nodes with one name": refused("[typeof updateV, typeof updateV]", "Duplicate_node"),
  "a plain array": refused("(typeof updateV)[]", "Unchecked_nodes"),
  "an erased node": refused("[AnyNode]", "Unchecked_nodes"),
  "a choice of nodes": refused("[typeof updateV | typeof light]", "Unchecked_nodes"),
  "any in the list": refused("[typeof updateV, any]", "Unchecked_nodes"),
};
