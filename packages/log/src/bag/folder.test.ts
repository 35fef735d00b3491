import { execFileSync } from "node:child_process";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { bagOf, compress, counting, played, taken, valuesOf } from "../../test/bag.js";
import { newPath, saved } from "../../test/support.js";

const [a, b, c] = await Promise.all([0, 2, 4].map((from) => bagOf(counting(from + 2).slice(from))));
const ALL = [0, 1, 2, 3, 4, 5];

const metadata = (files, more = "") => `rosbag2_bagfile_information:
  version: 9
  relative_file_paths:
${files.map((file) => `    - ${file}\n`).join("")}${more}`;
const THREE = metadata(["b_0.mcap", "b_1.mcap", "b_2.mcap"], "  message_count: 6\n");

function folderOf(files) {
  const folder = dirname(newPath());
  for (const [name, bytes] of Object.entries(files)) saved(bytes, join(folder, name));
  return folder;
}

/** A frame as a stream writes it: with no size, and in several blocks. */
function streamed(bytes) {
  const blocks = [bytes.subarray(0, 50), bytes.subarray(50)].flatMap((block, i) => {
    const head = Buffer.alloc(3);
    head.writeUIntLE((block.length << 3) | i, 0, 3);
    return [head, block];
  });
  return Buffer.concat([Buffer.from("28b52ffd0058", "hex"), ...blocks]);
}

const WHOLE = { "metadata.yaml": THREE, "b_0.mcap": a, "b_1.mcap": b, "b_2.mcap": c };
const COMPRESSED = { "b_0.mcap.zstd": streamed(a), "b_1.mcap.zstd": compress(b), "b_2.mcap": c };

test.each([
  ["as its metadata lists it", WHOLE],
  [
    "saved by Windows",
    { ...WHOLE, "metadata.yaml": Buffer.from(`\ufeff${THREE.replaceAll("\n", "\r\n")}`, "utf16le") },
  ],
  [
    "with old names, one twice",
    { ...WHOLE, "metadata.yaml": metadata(["old/b_0.mcap", "old\\b_1.mcap", "b_2.mcap", "b_2.mcap"]) },
  ],
  ["compressed by file, all but the last", COMPRESSED],
  ["unpacked by hand", { ...WHOLE, "metadata.yaml": THREE.replaceAll(".mcap", ".mcap.zstd") }],
  ["with a part half compressed", { ...WHOLE, "b_1.mcap.zstd": compress(b).subarray(0, 40) }],
  ["with a part half unpacked", { ...COMPRESSED, "b_1.mcap": b.subarray(0, 40) }],
  [
    "converted in place",
    { ...WHOLE, "metadata.yaml": THREE.replaceAll(".mcap", ".db3"), "b_0.db3": "SQLite format 3" },
  ],
  ["with a last part that has no message", { ...COMPRESSED, "b_3.mcap": await bagOf([]) }],
])("a bag %s plays whole, once", async (_, files) => {
  expect(valuesOf(await taken(folderOf(files)))).toEqual(ALL);
});

test.each([
  [
    "lacks b_1.mcap, which its metadata.yaml lists",
    { "metadata.yaml": THREE, "b_0.mcap": a, "b_2.mcap": c },
    [0, 1, 4, 5],
  ],
  ["lacks b_0, b_2 to b_9, by its files' numbers", { "b_1.mcap": b, "b_10.mcap": c }, [2, 3, 4, 5]],
  ["Not played: copy.mcap", { ...WHOLE, "copy.mcap": a }, ALL],
  [
    "holds 5 messages, but its metadata.yaml counts 6",
    { ...WHOLE, "b_2.mcap": await bagOf([["/a", 40, 4]]) },
    [0, 1, 2, 3, 4],
  ],
  ["b_2.mcap is empty", { ...WHOLE, "b_2.mcap": "" }, [0, 1, 2, 3]],
  ["b_2.mcap is empty", { ...WHOLE, "b_2.mcap": Buffer.alloc(4096) }, [0, 1, 2, 3]],
  ["b_2.mcap is empty", { ...WHOLE, "b_2.mcap": c.subarray(0, 5) }, [0, 1, 2, 3]],
  ["b_2.mcap is cut short", { ...WHOLE, "b_2.mcap": c.subarray(0, 30) }, [0, 1, 2, 3]],
  ["metadata.yaml cannot be read: it has no rosbag2", { ...WHOLE, "metadata.yaml": "" }, ALL],
  ["metadata.yaml cannot be read", { ...WHOLE, "metadata.yaml": "a: [" }, ALL],
])("one warning: %s", async (warning, files, values) => {
  const { got, warnings } = await played(folderOf(files));
  expect([valuesOf(got), warnings]).toEqual([values, [expect.stringContaining(warning)]]);
});

test.each([
  ["To play new.mcap, remove metadata.yaml", { "metadata.yaml": THREE, "new.mcap": a }],
  [
    'compressed with "lzma"',
    { ...WHOLE, "metadata.yaml": `${THREE}  compression_format: lzma\n  compression_mode: MESSAGE` },
  ],
  ["ros2 bag convert", { "b_0.mcap": a, "b_1.db3.zstd": compress(Buffer.from("SQLite format 3\0")) }],
  ["cannot unpack", { "b_0.mcap.zstd": Buffer.from("28b52ffd0058ffffffff", "hex") }],
])("a refusal: %s", async (message, files) => {
  await expect(played(folderOf(files))).rejects.toThrow(new RegExp(`^Invalid_log: .*${message}`));
});

test("the metadata's own path will do, and names the topics that have no message", async () => {
  const topics = "  topics_with_message_count:\n    - topic_metadata: { name: /quiet }\n      message_count: 0\n";
  const folder = folderOf({ ...WHOLE, "metadata.yaml": THREE + topics });
  expect(valuesOf(await taken(join(folder, "metadata.yaml"), ["/a", "/quiet"]))).toEqual(ALL);
});

test.skipIf(!process.env.NEWEST_NODE)("a Node.js that has zstd of its own unpacks the same", () => {
  const program = `import { input, model, queue } from "sd-logic";
import { playMcap } from "sd-logic/log";
const a = queue({ capacity: 9 });
const ear = input({ name: "ear", requires: [a], estimates: [], read: ({ queue }) => (console.log(queue.items.join()), {}) });
await playMcap(model([ear], { periodMs: 10 }), process.argv[1], { topics: { "/a": a } });`;
  const printed = execFileSync(process.env.NEWEST_NODE, ["--input-type=module", "-e", program, folderOf(COMPRESSED)]);
  expect(`${printed}`).toBe(`${ALL.join("\n")}\n`);
});
