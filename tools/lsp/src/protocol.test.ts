// The lifecycle, and editors that understand less than the whole protocol.
import { expect, onTestFinished, test, vi } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { robot, sample, TUTORIAL } from "../../../test/editor/samples.js";
import { Client, positionOf, uriOf } from "./client.js";

const SWAPPED = robot("export default model([updateX, updateV]);");
const CURSOR = positionOf(SWAPPED, "[|updateX");
const project = sample({ ...TUTORIAL, "robot.ts": SWAPPED });
const uri = uriOf(project.path("robot.ts"));

const launch = () => new Client([project.bin, "lsp"], project.dir);

async function opened(capabilities) {
  const client = launch();
  onTestFinished(() => client.stop());
  const { capabilities: offered } = await client.initialize(capabilities);
  return { client, offered, diagnostics: await client.diagnose("open", uri, SWAPPED) };
}

test("it serves only between one initialize and shutdown", async () => {
  const client = launch();
  const codeOf = (answer) => answer.catch(({ code }) => code);
  const send = (method) => codeOf(client.connection.sendRequest(method));
  const actions = () => codeOf(client.ask("codeAction", uri, CURSOR));
  await client.open(uri, SWAPPED);
  expect([await actions(), await send("shutdown"), await send("unknown")]).toEqual([-32002, -32002, -32002]);
  await client.initialize();
  // The document that came too early is not open.
  expect([await actions(), await codeOf(client.initialize()), await send("unknown")]).toEqual([[], -32600, -32601]);
  expect(await send("shutdown")).toBeNull();
  expect([await actions(), await send("shutdown"), await codeOf(client.initialize())]).toEqual([
    -32600, -32600, -32600,
  ]);
  expect(await client.exit()).toBe(0);
});

test("exit without shutdown has status 1, before initialize too", async () => {
  const [early, late] = [launch(), launch()];
  await late.initialize();
  expect([await early.exit(), await late.exit()]).toEqual([1, 1]);
});

test("it sends nothing after shutdown", async () => {
  const client = launch();
  await client.initialize();
  await client.diagnose("open", uri, SWAPPED);
  await client.change(uri, `${SWAPPED}\n`);
  await client.connection.sendRequest("shutdown");
  const heard = vi.fn();
  client.connection.onNotification("textDocument/publishDiagnostics", heard);
  await client.close(uri);
  await new Promise((resolve) => setTimeout(resolve, 500));
  expect([await client.exit(), heard.mock.calls]).toEqual([0, []]);
});

test("an editor that declares nothing gets only the protocol's basics", async () => {
  const { client, offered, diagnostics } = await opened({});
  expect(offered).not.toHaveProperty("codeActionProvider");
  expect(diagnostics.map((each) => Object.keys(each).sort())).toEqual([
    ["code", "message", "range", "severity", "source"],
  ]);
  expect(await client.ask("codeAction", uri, CURSOR)).toEqual([]);
  expect(client.asked).toEqual([]);
});

test("one without literal actions gets commands, which send it the edit", async () => {
  const { client, offered } = await opened({ workspace: { applyEdit: true } });
  const [{ title, ...command }] = await client.ask("codeAction", uri, CURSOR);
  expect(offered).toMatchObject({ codeActionProvider: true, executeCommandProvider: { commands: [command.command] } });
  expect([title, Object.keys(command)]).toEqual(["Reorder the nodes: move updateV", ["command", "arguments"]]);
  await client.connection.sendRequest("workspace/executeCommand", command);
  const [{ method, params }] = client.asked;
  expect([method, TextDocument.applyEdits(TextDocument.create("", "", 0, SWAPPED), params.edit.changes[uri])]).toEqual([
    "workspace/applyEdit",
    robot("export default model([updateV, updateX]);"),
  ]);
  await expect(client.connection.sendRequest("workspace/executeCommand", { command: "other" })).rejects.toMatchObject({
    code: -32602,
  });
});

test("each optional part is sent only to an editor that asks for it", async () => {
  const { client } = await opened({
    workspace: { didChangeWatchedFiles: { dynamicRegistration: true } },
    textDocument: {
      hover: { contentFormat: ["plaintext", "markdown"] },
      codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } },
    },
  });
  const [action] = await client.ask("codeAction", uri, CURSOR);
  expect(Object.keys(action).sort()).toEqual(["diagnostics", "edit", "kind", "title"]);
  expect(action.diagnostics[0]).not.toHaveProperty("relatedInformation");
  const nodes = uriOf(project.path("nodes.ts"));
  await client.open(nodes, TUTORIAL["nodes.ts"]);
  const hover = await client.ask("hover", nodes, positionOf(TUTORIAL["nodes.ts"], "[|x]"));
  expect(hover.contents.kind).toBe("plaintext");
  expect(client.asked.map(({ method }) => method)).toEqual(["client/registerCapability"]);
});
