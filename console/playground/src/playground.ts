import { startEditor } from "./editor.js";
import { loadGraphiQL, showGraphiQL } from "./graphiql.js";
import { resetTabs } from "./tabs.js";

const form = document.querySelector<HTMLFormElement>("#editor")!;
const status = document.querySelector<HTMLElement>("#status")!;

document.querySelector("#reset")!.addEventListener("click", () => {
  if (confirm("Replace all tabs with the examples?")) resetTabs();
});

// Back can restore the page as it was left, with its token and a typed password. A reload forgets those.
addEventListener("pageshow", (event) => {
  if (event.persisted) location.reload();
});

// The editor comes first, so the page works however long the CDN takes.
startEditor(form);
let inUse = false;
for (const event of ["input", "submit"]) {
  form.addEventListener(event, () => (inUse = true));
}

try {
  await loadGraphiQL();
  if (inUse) {
    status.textContent = "GraphiQL is ready: reload the page to use it.";
  } else {
    showGraphiQL(document.querySelector<HTMLElement>("#graphiql")!);
    form.hidden = true;
  }
} catch {
  status.textContent = "GraphiQL could not be loaded from its CDN, so this is the built-in editor.";
}
