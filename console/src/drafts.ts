// Brings back what was typed and not yet saved, after Back or a reload.
//
// The browser's own restoring is turned off, because it also brings back fields that nobody touched, and a save would
// then undo what has happened since. A draft holds only the fields that were changed, each with the value it began with.

interface Draft {
  /** The values of each changed field, and of its hidden companions. */
  values: Record<string, string[]>;
  isSent: boolean;
}

type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

const prefix = "flsusers.draft.";

function readDraft(key: string): Draft | undefined {
  const stored = sessionStorage.getItem(key);
  return stored ? (JSON.parse(stored) as Draft) : undefined;
}

function controlsOf(form: HTMLFormElement): Control[] {
  return [...form.querySelectorAll<Control>("input, select, textarea")].filter((control) => control.type !== "password" && control.type !== "file");
}

function valuesOf(data: FormData, name: string): string[] {
  return data.getAll(name).map(String);
}

function changedValues(form: HTMLFormElement, served: FormData): Draft["values"] {
  const present = new FormData(form);
  const values: Draft["values"] = {};
  // A form that was refused is served with what was typed.
  const typedBefore = form.dataset.typed?.split(" ") ?? [];
  const shown = controlsOf(form).filter((control) => control.type !== "hidden" && control.name !== "");
  for (const name of new Set(shown.map((control) => control.name))) {
    const isAsServed = JSON.stringify(valuesOf(present, name)) === JSON.stringify(valuesOf(served, name));
    if (isAsServed && !typedBefore.includes(name)) continue;
    for (const kept of [name, `was.${name}`, `had.${name}`]) values[kept] = valuesOf(present, kept);
    // The page that warns of a conflict lets the next save win. A draft comes back without that warning, so it must conflict again.
    const began = form.querySelector<HTMLElement>(`[name="was.${name}"]`)?.dataset.began;
    if (began) values[`was.${name}`] = [began];
  }
  return values;
}

function restore(form: HTMLFormElement, draft: Draft): void {
  for (const control of controlsOf(form)) {
    const values = draft.values[control.name];
    if (!values) continue;
    if (control instanceof HTMLInputElement && ["checkbox", "radio"].includes(control.type)) {
      control.checked = values.includes(control.value);
    } else {
      control.value = values[0] ?? "";
    }
  }
}

/** Keeps what has come back from looking as if it were saved. */
function markUnsaved(form: HTMLFormElement, names: string[], discard: () => void): void {
  const notice = document.querySelector<HTMLElement>("#unsaved");
  const controls = controlsOf(form).filter((control) => control.type !== "hidden" && names.includes(control.name) && control.closest(".field, .club"));
  if (!notice || controls.length === 0) return;
  for (const control of controls) {
    control.closest<HTMLElement>(".field, .club")?.setAttribute("data-unsaved", notice.dataset.mark ?? "");
  }
  notice.hidden = false;
  notice.querySelector("button")?.addEventListener("click", discard);
}

function showAsStored(): void {
  const address = new URL(location.href);
  address.searchParams.delete("typed");
  address.hash = "";
  location.replace(address);
}

/** pageID names one entry of the browser's history, so a page that is opened anew starts empty. */
export function keepDraft(form: HTMLFormElement, pageID: string): void {
  const key = `${prefix}${pageID}.${form.dataset.draft}`;
  const served = new FormData(form);
  const store = (isSent: boolean) => sessionStorage.setItem(key, JSON.stringify({ values: changedValues(form, served), isSent }));
  const discard = () => {
    sessionStorage.removeItem(key);
    showAsStored();
  };
  const mark = () => markUnsaved(form, Object.keys(changedValues(form, served)), discard);
  const draft = readDraft(key);
  if (draft) {
    restore(form, draft);
    mark();
  } else if (form.dataset.typed) {
    store(false);
  }
  addEventListener("pageshow", (event) => event.persisted && mark());
  form.addEventListener("input", () => store(false));
  form.addEventListener("submit", () => store(true));
}

export function forgetDrafts(which: "sent" | "all"): void {
  for (const key of Object.keys(sessionStorage).filter((name) => name.startsWith(prefix))) {
    if (which === "all" || readDraft(key)?.isSent) sessionStorage.removeItem(key);
  }
}
