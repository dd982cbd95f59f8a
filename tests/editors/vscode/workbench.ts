// VS Code as a user has it: keys, the mouse, and what is on the screen.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import * as path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Browser, chromium, type FrameLocator, type Locator, type Page } from "playwright-core";

/** No test measures time. This only turns a hang into a failure. */
const PATIENCE_MILLISECONDS = 40_000;

const OFFLINE_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

export function variable(name: string): string {
  const value = process.env[name];
  assert.ok(value, `${name} is not set; run this through tests/run.py`);
  return value;
}

export function example(name: string): string {
  return readFileSync(path.join(variable("AMARYLLIS_ROOT"), "examples", name), "utf8");
}

/** Four lines, with the step on the third from column 3. `exact h` proves it, and `exact g` fails. */
export function theorem(name: string, step: string): string {
  return `theorem ${name} (p q : bool) (h : p) (g : q) : p\nproof\n  ${step}\nqed\n`;
}

/** Writes in the workspace, and returns the path. */
export function write(name: string, text: string): string {
  const file = path.join(variable("WORKSPACE"), name);
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  return file;
}

export function configure(settings: Record<string, unknown>): void {
  write(".vscode/settings.json", JSON.stringify(settings));
}

/** Waits until what is read is what is expected. */
export async function eventually<Value>(read: () => Promise<Value>, expected: Value | RegExp): Promise<void> {
  const deadline = Date.now() + PATIENCE_MILLISECONDS;
  for (;;) {
    try {
      const value = await read();
      if (expected instanceof RegExp) assert.match(String(value), expected);
      else assert.deepEqual(value, expected);
      return;
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(100);
    }
  }
}

/** The editor draws each space as a non-breaking one. */
export async function shows(locator: Locator, expected: string | RegExp): Promise<void> {
  await eventually(async () => (await locator.allTextContents()).join("\n").replaceAll("\u00a0", " "), expected);
}

export class Workbench {
  readonly view: FrameLocator;
  readonly summary: Locator;
  readonly notifications: Locator;
  private opened = "";

  private constructor(
    private readonly browser: Browser,
    readonly page: Page,
  ) {
    this.view = page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");
    this.summary = page.locator('[id="amaryllis.amaryllis.summary"]');
    this.notifications = page.locator(".notification-list-item-message");
  }

  static async open(): Promise<Workbench> {
    configure({});
    const browser = await chromium.launch({ executablePath: variable("CHROMIUM"), args: OFFLINE_FLAGS });
    const page = await browser.newPage({ viewport: { width: 1200, height: 680 } });
    page.setDefaultTimeout(PATIENCE_MILLISECONDS);
    await page.request.post(`${variable("CODE_SERVER")}/login`, { form: { password: variable("CODE_SERVER_PASSWORD") } });
    await page.goto(`${variable("CODE_SERVER")}/?folder=${encodeURIComponent(variable("WORKSPACE"))}`);
    await page.getByRole("treeitem", { name: ".vscode" }).waitFor();
    await page.keyboard.press("Control+b");
    return new Workbench(browser, page);
  }

  close(): Promise<void> {
    return this.browser.close();
  }

  /** Leaves nothing for the next case to trip over. */
  async tidy(): Promise<void> {
    configure({});
    await this.press("Escape");
    if ((await this.notifications.count()) > 0) await this.command("Notifications: Clear All Notifications");
  }

  /** Into the folder of the test programs, to be looked at. */
  async screenshot(name: string): Promise<void> {
    await this.page.screenshot({ path: path.join(__dirname, `${name}.png`) });
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  type(text: string): Promise<void> {
    return this.page.keyboard.type(text);
  }

  /** Types in the quick input, waits for a row, and takes it. */
  private async pick(text: string, row: string | RegExp): Promise<void> {
    const input = this.page.locator(".quick-input-box input");
    await this.press("Control+g"); // Of all the ways in, this one has the least to draw.
    await input.fill(text);
    const label = this.page.locator(".quick-input-list .label-name", { hasText: row }).first();
    await label.dispatchEvent("click"); // A real mouse would stay there, and bring up hovers.
    await input.waitFor({ state: "hidden" });
  }

  command(title: string): Promise<void> {
    return this.pick(`>${title}`, new RegExp(`^${title}$`));
  }

  async edit(name: string, text: string): Promise<void> {
    const isFirst = this.opened === "";
    this.opened = write(name, text);
    await this.pick(this.opened, name);
    // The first file starts the extension, and no key may be pressed while the goal view opens.
    if (isFirst) await shows(this.view.locator("header .place"), `${name}:1`);
    await this.page.locator(`.monaco-editor.focused[data-uri$="${name}"]`).waitFor();
  }

  /** Both count from 1. */
  async goTo(line: number, column: number): Promise<void> {
    await this.pick(`:${line}:${column}`, `line ${line}`);
    await this.cursorIsAt(line, column);
  }

  cursorIsAt(line: number, column: number): Promise<void> {
    return shows(this.page.locator('[id="status.editor.selection"]'), `Ln ${line}, Col ${column}`);
  }

  /** As it is saved. */
  textIs(expected: string): Promise<void> {
    return eventually(async () => {
      await this.press("Control+s");
      return readFileSync(this.opened, "utf8");
    }, expected);
  }

  /** Waits until the list of completions has this one ready for Tab. */
  suggests(label: string): Promise<void> {
    return shows(this.page.locator(".suggest-widget.visible .monaco-list-row.focused .label-name"), label);
  }

  async hover(line: number, column: number): Promise<Locator> {
    await this.goTo(line, column);
    await this.press("Control+k", "Control+i");
    return this.page.locator(".monaco-editor .monaco-hover:visible");
  }

  /** All that the editor shows in italics. */
  italics(): Promise<string> {
    return this.page.locator(".view-line span > span").evaluateAll((spans) =>
      spans.map((span) => (getComputedStyle(span).fontStyle === "italic" ? span.textContent : "")).join(""),
    );
  }

  /** The names of the gutter's icons, from the top. */
  marks(): Promise<string[]> {
    return this.page.locator(".glyph-margin-widgets > *").evaluateAll(async (glyphs) => {
      const addresses = glyphs
        .sort((left, right) => left.getBoundingClientRect().top - right.getBoundingClientRect().top)
        .flatMap((glyph) => /"(.*\.svg.*)"/.exec(getComputedStyle(glyph).backgroundImage)?.[1] ?? []);
      // An icon that does not load is no mark.
      await Promise.all(addresses.map((src) => Object.assign(new Image(), { src }).decode()));
      return addresses.flatMap((address) => /(\w+)\.svg/.exec(decodeURIComponent(address))?.[1] ?? []);
    });
  }
}
