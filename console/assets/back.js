// Makes Back and a reload show what is stored now, plus only what was typed and not saved.
import { adoptDrafts, forgetSentDrafts, keepDraft, leaveDrafts } from "./drafts.js";
import { forgetAll, forgetOthers, recall, remember } from "./storage.js";
import { forgetTicks } from "./ticks.js";
/** A browser may bring a page back as it was left, in spite of no-store. Such a page stays hidden, and is loaded anew. */
function refuseOldPages() {
    addEventListener("pagehide", (event) => (document.body.hidden = event.persisted));
    addEventListener("pageshow", (event) => event.persisted && location.reload());
}
export function followHistory() {
    refuseOldPages();
    forgetOthers();
    document.querySelectorAll("form[action*='/sign-out']").forEach((form) => form.addEventListener("submit", forgetAll));
    // The id names one entry of the browser's history, so a page that is opened anew starts without drafts.
    const knownID = history.state?.pageID;
    const pageID = knownID ?? String(Math.random());
    history.replaceState({ pageID }, "", document.querySelector("main")?.dataset.reload);
    if (knownID) {
        // A notice is news once. After Back or a reload it may no longer be true.
        document.querySelectorAll("#done, #news").forEach((notice) => notice.remove());
    }
    else {
        if (document.querySelector("#done"))
            forgetSentDrafts();
        if (document.querySelector("[data-ends-choice]"))
            forgetTicks();
        adoptDrafts(pageID);
    }
    const forms = document.querySelectorAll("[data-draft]");
    forms.forEach((form) => keepDraft(form, pageID));
    if (forms.length > 0)
        document.addEventListener("submit", () => leaveDrafts(pageID));
}
/** Has "Cancel" lead to the search and the page of the list from which the visitor came. */
export function followList() {
    if (document.querySelector("#search")) {
        addEventListener("pagehide", () => {
            const view = new URLSearchParams(location.search);
            for (const name of ["result", "choice", "typed"])
                view.delete(name);
            remember("list", view.toString());
        });
    }
    for (const link of document.querySelectorAll("a[data-to-list]"))
        link.search = recall("list") ?? "";
}
