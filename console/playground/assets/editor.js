import { execute } from "./execute.js";
import { loadTabs, saveTabs, titleOf } from "./tabs.js";
const query = document.querySelector("#query");
const variables = document.querySelector("#variables");
const result = document.querySelector("#result");
const stop = document.querySelector("#stop");
let running;
async function run() {
    running?.abort();
    const { signal } = (running = new AbortController());
    result.textContent = "Waiting…";
    stop.hidden = false;
    try {
        for await (const answer of execute({ query: query.value, variables: JSON.parse(variables.value || "{}") }, {}, signal)) {
            result.textContent = JSON.stringify(answer, null, 2);
        }
    }
    catch (error) {
        if (!signal.aborted) {
            result.textContent = error instanceof SyntaxError ? `The variables are not JSON: ${error.message}` : String(error);
        }
    }
    if (running.signal === signal)
        stop.hidden = true;
}
/** Gives each tab a button, and saves what is typed into it. */
function startTabs(nav) {
    const state = loadTabs();
    const buttons = state.tabs.map((tab) => Object.assign(document.createElement("button"), { type: "button", textContent: titleOf(tab) }));
    function show(index) {
        state.activeTabIndex = index;
        query.value = state.tabs[index].query;
        variables.value = state.tabs[index].variables;
        buttons.forEach((button, other) => (button.ariaCurrent = String(other === index)));
        saveTabs(state);
    }
    function saveTyping() {
        const tab = { query: query.value, variables: variables.value };
        state.tabs[state.activeTabIndex] = tab;
        buttons[state.activeTabIndex].textContent = titleOf(tab);
        saveTabs(state);
    }
    buttons.forEach((button, index) => button.addEventListener("click", () => show(index)));
    query.addEventListener("input", saveTyping);
    variables.addEventListener("input", saveTyping);
    nav.append(...buttons);
    show(state.activeTabIndex);
}
export function startEditor(form) {
    startTabs(form.querySelector("nav"));
    stop.addEventListener("click", () => {
        running?.abort();
        if (result.textContent === "Waiting…")
            result.textContent = "Stopped.";
    });
    form.addEventListener("submit", (event) => {
        event.preventDefault();
        void run();
    });
}
