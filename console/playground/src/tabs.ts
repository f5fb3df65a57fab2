// The tabs of both editors, which survive a reload. They are kept in sessionStorage, so that the next person
// at the computer does not find them in a new window. Headers, answers and the history are never stored.

import { type Tab, examples } from "./examples.js";
import { withoutSecrets } from "./secrets.js";
import { demoTokenKey } from "./session.js";

export interface Tabs {
  tabs: Tab[];
  activeTabIndex: number;
}

/** Names the example that a tab shows, and holds only what differs from it. So the demo's password is not stored, and yet comes back. */
interface StoredTab extends Partial<Tab> {
  example?: string;
}

const key = "tabs";

let isReset = false;

export const titleOf = (tab: Tab): string => /^\s*(?:query|mutation|subscription)\s+(\w+)/m.exec(tab.query)?.[1] ?? "<untitled>";

function toStored(tab: Tab): StoredTab {
  const example = examples.find(({ query }) => query === tab.query);
  if (!example) return withoutSecrets(tab);
  if (tab.variables === example.variables) return { example: titleOf(example) };
  return { example: titleOf(example), variables: withoutSecrets(tab).variables };
}

function fromStored(stored: StoredTab): Tab {
  const example = examples.find((example) => titleOf(example) === stored.example);
  return { query: stored.query ?? example?.query ?? "", variables: stored.variables ?? example?.variables ?? "" };
}

/** Returns the saved tabs, or the examples if there are none. */
export function loadTabs(): Tabs {
  const saved = sessionStorage.getItem(key);
  if (!saved) return { tabs: [...examples], activeTabIndex: 0 };
  const { tabs, activeTabIndex } = JSON.parse(saved) as { tabs: StoredTab[]; activeTabIndex: number };
  return { tabs: tabs.map(fromStored), activeTabIndex: tabs[activeTabIndex] ? activeTabIndex : 0 };
}

export function saveTabs({ tabs, activeTabIndex }: Tabs): void {
  if (isReset) return; // GraphiQL may report a change while the page is reloading.
  try {
    sessionStorage.setItem(key, JSON.stringify({ tabs: tabs.map(toStored), activeTabIndex }));
  } catch (error) {
    console.warn("The tabs are too large to survive a reload.", error);
  }
}

/** Loads the page as at the first visit. */
export function resetTabs(): void {
  isReset = true;
  sessionStorage.removeItem(key);
  sessionStorage.removeItem(demoTokenKey);
  location.reload();
}
