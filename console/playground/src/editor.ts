import { type Example, examples } from "./examples.js";
import { execute } from "./execute.js";

const query = document.querySelector<HTMLTextAreaElement>("#query")!;
const variables = document.querySelector<HTMLTextAreaElement>("#variables")!;
const result = document.querySelector<HTMLElement>("#result")!;
const stop = document.querySelector<HTMLButtonElement>("#stop")!;

let running: AbortController | undefined;

function show(example: Example): void {
  query.value = example.query;
  variables.value = example.variables;
}

async function run(): Promise<void> {
  running?.abort();
  const { signal } = (running = new AbortController());
  result.textContent = "Waiting…";
  stop.hidden = false;
  try {
    for await (const answer of execute({ query: query.value, variables: JSON.parse(variables.value || "{}") as unknown }, {}, signal)) {
      result.textContent = JSON.stringify(answer, null, 2);
    }
  } catch (error) {
    if (!signal.aborted) {
      result.textContent = error instanceof SyntaxError ? `The variables are not JSON: ${error.message}` : String(error);
    }
  }
  if (running.signal === signal) stop.hidden = true;
}

export function startEditor(form: HTMLFormElement): void {
  for (const example of examples) {
    const button = Object.assign(document.createElement("button"), { type: "button", textContent: example.title });
    button.addEventListener("click", () => show(example));
    form.querySelector("nav")!.append(button);
  }
  show(examples[0]);
  stop.addEventListener("click", () => {
    running?.abort();
    if (result.textContent === "Waiting…") result.textContent = "Stopped.";
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    void run();
  });
}
