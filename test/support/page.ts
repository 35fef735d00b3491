import { pathToFileURL } from "node:url";

/** Opens a report in `browser`. `complaints` gathers its errors and any request but the one for the page. */
export async function openReport(browser, path, viewport = { width: 1400, height: 1600 }) {
  const page = await browser.newPage({ viewport });
  const url = pathToFileURL(path).href;
  const complaints = [];
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
  page.on("request", (request) => [url, "data:,"].includes(request.url()) || complaints.push(request.url()));
  await page.goto(url);
  await page.waitForSelector("#loading", { state: "detached" });
  const card = (title) => page.locator(".plot", { has: page.getByRole("button", { name: title, exact: true }) });
  return {
    page,
    complaints,
    card,
    tick: async () => Number(await page.inputValue("#tick")),
    notices: async () => (await page.locator(".notice").allInnerTexts()).join("\n"),
    /** What the graph shows in the box of the dimension at `key`. */
    valuesOnGraph: async (key) => (await page.locator(`[data-key="${key}"] .value`).allTextContents()).filter(Boolean),
    async goTo(tick) {
      await page.fill("#tick", String(tick));
      await page.locator("#tick").blur();
    },
  };
}

/** How many pixels of a canvas have about that colour, and the box around them. */
export const inkOf = (canvas, colour) =>
  canvas.evaluate((element, hex) => {
    const wanted = [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
    const { data, width } = element.getContext("2d").getImageData(0, 0, element.width, element.height);
    const ink = { pixels: 0, left: Infinity, right: 0, top: Infinity, bottom: 0 };
    for (let i = 0; i < data.length; i += 4) {
      if (data[i + 3] < 100 || wanted.some((part, channel) => Math.abs(data[i + channel] - part) > 30)) continue;
      const [x, y] = [(i / 4) % width, Math.floor(i / 4 / width)];
      ink.pixels++;
      [ink.left, ink.right] = [Math.min(ink.left, x), Math.max(ink.right, x)];
      [ink.top, ink.bottom] = [Math.min(ink.top, y), Math.max(ink.bottom, y)];
    }
    return { ...ink, width: ink.right - ink.left, height: ink.bottom - ink.top };
  }, colour);

export const INK = { a: "#2563c9", b: "#e06c00", mark: "#d1242f", nan: "#d6a9f0", infinity: "#8a2bc4" };
