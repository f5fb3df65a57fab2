import type { Tab } from "./examples.js";
import { type Operation, execute } from "./execute.js";
import { loadTabs, saveTabs, titleOf } from "./tabs.js";

// What the three scripts below put into the window.
declare const React: { createElement(component: unknown, props: object): unknown };
declare const ReactDOM: { createRoot(container: Element): { render(element: unknown): void } };
declare const GraphiQL: unknown;

const cdn = "https://cdn.jsdelivr.net/npm/";

function load(path: string, integrity: string): Promise<unknown> {
  const element = path.endsWith(".css")
    ? Object.assign(document.createElement("link"), { rel: "stylesheet", href: cdn + path })
    : Object.assign(document.createElement("script"), { async: false, src: cdn + path });
  document.head.append(Object.assign(element, { integrity, crossOrigin: "anonymous" }));
  return new Promise((resolve, reject) => {
    element.addEventListener("load", resolve);
    element.addEventListener("error", reject);
  });
}

export async function loadGraphiQL(): Promise<void> {
  await Promise.all([
    load("react@18.2.0/umd/react.production.min.js", "sha256-S0lp+k7zWUMk2ixteM6HZvu8L9Eh//OVrt+ZfbCpmgY="),
    load("react-dom@18.2.0/umd/react-dom.production.min.js", "sha256-IXWO0ITNDjfnNXIu5POVfqlgYoop36bDzhodR6LW5Pc="),
    load("graphiql@4.1.2/graphiql.min.js", "sha256-hnImuor1znlJkD/FOTL3jayfS/xsyNoP04abi8bFJWs="),
    load("graphiql@4.1.2/graphiql.min.css", "sha256-MEh+B2NdMSpj9kexQNN3QKc8UzMrCXW/Sx/phcpuyIU="),
  ]);
}

/** Aborts the request when GraphiQL stops listening, which a waiting generator would not notice. */
function fetcher(operation: Operation, options?: { headers?: Record<string, string> }): unknown {
  // Just after a change of tab, GraphiQL still sends the last tab's name.
  const operationName = operation.query.includes(operation.operationName ?? "") ? operation.operationName : null;
  const stop = new AbortController();
  const results = execute({ ...operation, operationName }, options?.headers ?? {}, stop.signal);
  if (operation.operationName === "IntrospectionQuery") {
    return results.next().then((first) => first.value as unknown);
  }
  const end = { done: true, value: undefined };
  return {
    [Symbol.asyncIterator]: () => ({
      next: () => results.next().catch((error: unknown) => (stop.signal.aborted ? end : Promise.reject(error))),
      return: () => (stop.abort(), Promise.resolve(end)),
    }),
  };
}

/** The saved tabs, under the keys and in the form in which GraphiQL looks for them. */
function startingItems(): Map<string, string> {
  const { tabs, activeTabIndex } = loadTabs();
  const unsaved = { headers: null, operationName: null, response: null };
  const graphiqlTabs = tabs.map((tab, index) => ({ ...tab, ...unsaved, id: `saved-${index}`, title: titleOf(tab) }));
  return new Map([
    ["graphiql:tabState", JSON.stringify({ tabs: graphiqlTabs, activeTabIndex })],
    // GraphiQL opens the tab that has this query and these variables.
    ["graphiql:query", tabs[activeTabIndex].query],
    ["graphiql:variables", tabs[activeTabIndex].variables],
  ]);
}

function onTabChange(state: { tabs: Record<keyof Tab, string | null>[]; activeTabIndex: number }): void {
  const tabs = state.tabs.map((tab) => ({ query: tab.query ?? "", variables: tab.variables ?? "" }));
  saveTabs({ tabs, activeTabIndex: state.activeTabIndex });
}

/** GraphiQL would store passwords with its tabs and history, so its own storage lasts only as long as the page. */
function forgetfulStorage(): object {
  const items = startingItems();
  return {
    getItem: (key: string) => items.get(key) ?? null,
    setItem: (key: string, value: string) => items.set(key, value),
    removeItem: (key: string) => items.delete(key),
    clear: () => items.clear(),
    get length() {
      return items.size;
    },
  };
}

export function showGraphiQL(container: HTMLElement): void {
  container.hidden = false;
  ReactDOM.createRoot(container).render(
    React.createElement(GraphiQL, {
      fetcher,
      onTabChange,
      shouldPersistHeaders: false, // Hides a setting that would have no effect.
      defaultEditorToolsVisibility: "variables",
      storage: forgetfulStorage(),
    }),
  );
}
