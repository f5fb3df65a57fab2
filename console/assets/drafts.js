// Brings back what was typed and not yet saved, after Back or a reload.
//
// The browser's own restoring is turned off, because it also brings back fields that nobody touched, and a save would
// then undo what has happened since. A draft holds only the fields that were changed, each with the value it began with.
const prefix = "flsusers.draft.";
function readDraft(key) {
    const stored = sessionStorage.getItem(key);
    return stored ? JSON.parse(stored) : undefined;
}
function controlsOf(form) {
    return [...form.querySelectorAll("input, select, textarea")].filter((control) => control.type !== "password" && control.type !== "file");
}
function valuesOf(data, name) {
    return data.getAll(name).map(String);
}
function changedValues(form, served) {
    const present = new FormData(form);
    const values = {};
    // A form that was refused is served with what was typed.
    const typedBefore = form.dataset.typed?.split(" ") ?? [];
    const shown = controlsOf(form).filter((control) => control.type !== "hidden" && control.name !== "");
    for (const name of new Set(shown.map((control) => control.name))) {
        const isAsServed = JSON.stringify(valuesOf(present, name)) === JSON.stringify(valuesOf(served, name));
        if (isAsServed && !typedBefore.includes(name))
            continue;
        for (const kept of [name, `was.${name}`, `had.${name}`])
            values[kept] = valuesOf(present, kept);
        // The page that warns of a conflict lets the next save win. A draft comes back without that warning, so it must conflict again.
        const began = form.querySelector(`[name="was.${name}"]`)?.dataset.began;
        if (began)
            values[`was.${name}`] = [began];
    }
    return values;
}
function restore(form, draft) {
    for (const control of controlsOf(form)) {
        const values = draft.values[control.name];
        if (!values)
            continue;
        if (control instanceof HTMLInputElement && ["checkbox", "radio"].includes(control.type)) {
            control.checked = values.includes(control.value);
        }
        else {
            control.value = values[0] ?? "";
        }
    }
}
/** Keeps what has come back from looking as if it were saved. */
function markUnsaved(form, names, discard) {
    const notice = document.querySelector("#unsaved");
    const controls = controlsOf(form).filter((control) => control.type !== "hidden" && names.includes(control.name) && control.closest(".field, .club"));
    if (!notice || controls.length === 0)
        return;
    for (const control of controls) {
        control.closest(".field, .club")?.setAttribute("data-unsaved", notice.dataset.mark ?? "");
    }
    notice.hidden = false;
    notice.querySelector("button")?.addEventListener("click", discard);
}
function showAsStored() {
    const address = new URL(location.href);
    address.searchParams.delete("typed");
    address.hash = "";
    location.replace(address);
}
/** pageID names one entry of the browser's history, so a page that is opened anew starts empty. */
export function keepDraft(form, pageID) {
    const key = `${prefix}${pageID}.${form.dataset.draft}`;
    const served = new FormData(form);
    const store = (isSent) => sessionStorage.setItem(key, JSON.stringify({ values: changedValues(form, served), isSent }));
    const discard = () => {
        sessionStorage.removeItem(key);
        showAsStored();
    };
    const mark = () => markUnsaved(form, Object.keys(changedValues(form, served)), discard);
    const draft = readDraft(key);
    if (draft) {
        restore(form, draft);
        mark();
    }
    else if (form.dataset.typed) {
        store(false);
    }
    addEventListener("pageshow", (event) => event.persisted && mark());
    form.addEventListener("input", () => store(false));
    form.addEventListener("submit", () => store(true));
}
export function forgetDrafts(which) {
    for (const key of Object.keys(sessionStorage).filter((name) => name.startsWith(prefix))) {
        if (which === "all" || readDraft(key)?.isSent)
            sessionStorage.removeItem(key);
    }
}
