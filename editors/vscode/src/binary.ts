// Finding the `amaryllis` binary, and saying what is wrong with it.
import { execFile } from "node:child_process";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";

const PATIENCE_MILLISECONDS = 10_000;

export interface Binary {
  path: string;
  /** What to do if it will not run. */
  fix: string;
}

/** A setting that is wrong is an error, and never a reason to run some other binary. */
export function findBinary(setting: string, extensionFolder: string, workspaceFolder = homedir()): Binary {
  if (setting === "") {
    return {
      path: path.join(extensionFolder, "server", "bin", "amaryllis"),
      fix: "Run `make vsix` on this machine and install the result, or set amaryllis.server.path.",
    };
  }
  const expanded = setting.startsWith("~/") ? path.join(homedir(), setting.slice(2)) : setting;
  return {
    path: expanded.includes("/") ? path.resolve(workspaceFolder, expanded) : expanded,
    fix: "Correct the setting amaryllis.server.path, or clear it to use the extension's own server.",
  };
}

function whyItFailed(error: unknown): string {
  const { code, killed, stderr } = error as { code?: string | number; killed?: boolean; stderr?: string };
  if (code === "ENOENT") return "is missing";
  if (code === "EACCES") return "is not an executable file";
  if (killed) return "does not answer `--version`";
  return `does not run (${stderr?.trim() ? stderr.trim().replace(/\n.*/s, "") : `status ${String(code)}`})`;
}

/** Asking first tells a missing file, a missing library and some other program apart, which a failed start cannot. */
export async function examine(binary: Binary): Promise<{ version: string } | { problem: string }> {
  let reason = "is some other program";
  try {
    const options = { timeout: PATIENCE_MILLISECONDS, killSignal: "SIGKILL" } as const;
    const { stdout } = await promisify(execFile)(binary.path, ["--version"], options);
    const version = /^amaryllis (\S+)/.exec(stdout)?.[1];
    if (version) return { version };
  } catch (error) {
    reason = whyItFailed(error);
  }
  return { problem: `The Amaryllis server ${binary.path} ${reason}. ${binary.fix}` };
}

/** Versions agree if their first two numbers do. */
export function versionWarning(binary: Binary, version: string, ownVersion: string): string | undefined {
  const series = (text: string) => text.split(".", 2).join(".");
  if (series(version) === series(ownVersion)) return undefined;
  return (
    `The Amaryllis server ${binary.path} is version ${version}, and the extension is version ${ownVersion}. ` +
    "Update the older one, or clear the setting amaryllis.server.path."
  );
}
