// Keeps who is ticked in the list of members, by id, through paging, searching, Cancel and Back.
import { forget, recall, remember } from "./storage.js";
const key = "ticked";
function readTicked() {
    return new Set(recall(key));
}
function setTicked(ids, isOn) {
    const ticked = readTicked();
    for (const id of ids) {
        if (isOn)
            ticked.add(id);
        else
            ticked.delete(id);
    }
    remember(key, [...ticked]);
}
export function forgetTicks() {
    forget(key);
}
/** Those who are ticked on other pages go into the form as hidden fields. */
function show(form) {
    const ticked = readTicked();
    const counter = form.querySelector("#ticked");
    counter?.toggleAttribute("hidden", ticked.size === 0);
    counter?.querySelector("strong")?.replaceChildren(String(ticked.size));
    for (const box of document.querySelectorAll("[form=many]"))
        box.checked = ticked.delete(box.value);
    form.querySelectorAll("[name=id]").forEach((field) => field.remove());
    for (const value of ticked)
        form.append(Object.assign(document.createElement("input"), { type: "hidden", name: "id", value }));
}
/** Turns "Choose all" into single ticks, so that anyone can be taken out. Until then, or if that fails, the box itself is sent. */
async function tickAllMatches(form, all) {
    all.name = "all";
    try {
        const ids = (await (await fetch(all.dataset.matches ?? "")).json());
        setTicked(ids, all.checked);
        all.name = "";
        show(form);
    }
    catch {
        // There are too many, or the session has ended. Sending the form says so.
    }
}
/** Runs for each list of results. */
export function keepTicks(results) {
    const form = results.querySelector("#many");
    const all = form?.querySelector("[data-matches]");
    if (!form || !all)
        return;
    all.addEventListener("change", () => void tickAllMatches(form, all));
    for (const box of results.querySelectorAll("[form=many]")) {
        box.addEventListener("change", () => {
            setTicked([box.value], box.checked);
            all.checked &&= box.checked;
            show(form);
        });
    }
    form.querySelector("#ticked button")?.addEventListener("click", () => {
        forgetTicks();
        all.checked = false;
        show(form);
    });
    show(form);
}
/** Lets one box tick all others of its section. */
export function offerTickAll(all) {
    all.closest("label")?.removeAttribute("hidden");
    all.addEventListener("input", () => {
        const boxes = all.closest("fieldset, section")?.querySelectorAll("[type=checkbox][name]") ?? [];
        for (const box of boxes)
            box.checked = all.checked;
    });
}
