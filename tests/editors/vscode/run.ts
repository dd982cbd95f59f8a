// Reads the name of a case from each line of input, and answers with a line of JSON: "passed", or what went wrong.
import { createInterface } from "node:readline";
import { inspect } from "node:util";
import * as general from "./cases";
import * as parts from "./parts";
import * as typing from "./typing";
import * as verdicts from "./verdicts";
import { Workbench } from "./workbench";

const cases = { ...general, ...typing, ...verdicts };

let opening: Promise<Workbench> | undefined;

async function run(name: string): Promise<void> {
  if (name in parts) return parts[name as keyof typeof parts]();
  const code = await (opening ??= Workbench.open());
  try {
    await cases[name as keyof typeof cases](code);
  } catch (error) {
    await code.screenshot(`failed-${name}`);
    throw error;
  } finally {
    await code.tidy();
  }
}

async function main(): Promise<void> {
  for await (const name of createInterface({ input: process.stdin })) {
    console.log(JSON.stringify(await run(name).then(() => "passed", inspect)));
  }
  await (await opening)?.close();
}

void main();
