// Brings back what was typed and not yet saved, after Back or a reload.
//
// The browser's own restoring is turned off, because it also brings back fields that nobody touched, and a save would
// then undo what has happened since. A draft holds only the fields that were changed, each with the value it began with.
import { forget, namesStartingWith, recall, remember, viewer } from "./storage.js";
/** These hidden fields say from which value and version a field was filled. */
const companionsOf = (name) => [`was.${name}`, `base.${name}`];
const draftsOf = (pageID) => `draft.${pageID}.`;
function controlsOf(form) {
    const isKept = (control) => control.name !== "" && control.type !== "password" && control.type !== "file";
    return [...form.querySelectorAll("input, select, textarea")].filter(isKept);
}
function isBox(control) {
    return control.type === "checkbox" || control.type === "radio";
}
function valuesOf(data, name) {
    return data.getAll(name).map(String);
}
function areEqual(a, b) {
    return JSON.stringify(a) === JSON.stringify(b);
}
/** Names the fields that the service has filled with what was typed, as in a form that it has refused. */
function servedAsTyped(form) {
    return form.dataset.typed?.split(" ") ?? [];
}
function changesIn(form, served) {
    const present = new FormData(form);
    const changes = { values: {}, boxes: {} };
    const shown = controlsOf(form).filter((control) => control.type !== "hidden");
    for (const name of new Set(shown.map((control) => control.name))) {
        const isServedAsTyped = servedAsTyped(form).includes(name);
        if (!isServedAsTyped && areEqual(valuesOf(present, name), valuesOf(served, name)))
            continue;
        const boxes = shown.filter(isBox).filter((box) => box.name === name && box.type === "checkbox");
        if (boxes.length > 1 && !isServedAsTyped) {
            const toggled = boxes.filter((box) => box.checked !== box.defaultChecked);
            changes.boxes[name] = Object.fromEntries(toggled.map((box) => [box.value, box.checked]));
        }
        else {
            for (const kept of [name, ...companionsOf(name)])
                changes.values[kept] = valuesOf(present, kept);
        }
    }
    return changes;
}
function restore(form, draft, served) {
    const controls = controlsOf(form);
    const values = { ...draft.values };
    for (const name of Object.keys(values)) {
        // The page knows best where a field starts from if the field is saved by now, or if the service has brought it back.
        if (areEqual(draft.values[name] ?? [], valuesOf(served, name)) || servedAsTyped(form).includes(name)) {
            for (const companion of companionsOf(name))
                delete values[companion];
        }
    }
    for (const control of controls) {
        const typed = values[control.name];
        if (isBox(control)) {
            control.checked = draft.boxes[control.name]?.[control.value] ?? typed?.includes(control.value) ?? control.checked;
        }
        else if (typed) {
            control.value = typed[0] ?? "";
        }
    }
}
/** Keeps what has come back from looking as if it were saved. */
function markUnsaved(form, names, discard) {
    const notice = document.querySelector("#unsaved");
    const typed = controlsOf(form).filter((control) => control.type !== "hidden" && names.includes(control.name));
    const fields = typed.flatMap((control) => control.closest(".field, .club") ?? []);
    if (!notice || fields.length === 0)
        return;
    for (const field of fields)
        field.setAttribute("data-unsaved", notice.dataset.mark ?? "");
    notice.hidden = false;
    notice.querySelector("button")?.addEventListener("click", discard);
    document.querySelector("#came-back")?.remove(); // It says the same.
}
function showAsStored() {
    const address = new URL(location.href);
    address.searchParams.delete("typed");
    address.hash = "";
    location.replace(address);
}
/** Restores the form's draft for this entry of the browser's history, and keeps it up to date. */
export function keepDraft(form, pageID) {
    const name = draftsOf(pageID) + form.dataset.draft;
    const served = new FormData(form);
    const store = (isSent) => remember(name, { ...changesIn(form, served), isSent });
    const draft = recall(name);
    if (draft) {
        restore(form, draft, served);
        store(draft.isSent); // This drops the fields that the form no longer has, as after an erasure.
        const { values, boxes } = changesIn(form, served);
        markUnsaved(form, Object.keys({ ...values, ...boxes }), () => {
            forget(name);
            showAsStored();
        });
    }
    else if (form.dataset.typed) {
        store(false);
    }
    form.addEventListener("input", () => store(false));
    // A sent draft stays until a notice says that all went well. After a sign-in no notice comes, so such a draft goes at once.
    form.addEventListener("submit", () => (viewer ? store(true) : forget(name)));
}
export function forgetSentDrafts() {
    for (const name of namesStartingWith("draft.")) {
        if (recall(name)?.isSent)
            forget(name);
    }
}
/** Notes that one of the page's forms is sent. What was typed into the others can then follow to the answer. */
export function leaveDrafts(pageID) {
    remember("handover", { pageID, path: location.pathname });
}
/** Takes over the unsent drafts, if this is the same page again. */
export function adoptDrafts(pageID) {
    const handover = recall("handover");
    const isQuestion = document.querySelector("[name=confirmed]") !== null;
    if (!handover || isQuestion)
        return;
    forget("handover");
    if (handover.path !== location.pathname)
        return;
    for (const name of namesStartingWith(draftsOf(handover.pageID))) {
        const draft = recall(name);
        if (draft?.isSent)
            continue;
        remember(name.replace(draftsOf(handover.pageID), draftsOf(pageID)), draft);
        forget(name);
    }
}
