// Comforts only. Every page works without this script.

import { followHistory, followList } from "./back.js";
import { keepTicks, offerTickAll } from "./ticks.js";

const language = document.documentElement.lang;
const locale = navigator.languages.find((tag) => tag.startsWith(language)) ?? language;

function showLocalTimes(root: ParentNode): void {
  for (const time of root.querySelectorAll("time")) {
    const moment = new Date(time.dateTime);
    if (!Number.isNaN(moment.getTime())) time.textContent = moment.toLocaleString(locale, { dateStyle: "medium", timeStyle: "short" });
  }
}

/** The results on the page, and their buttons, then belong to another filter than the one that it shows. */
function showOffline(isOffline: boolean): void {
  const notice = document.querySelector<HTMLElement>("#offline");
  notice?.toggleAttribute("hidden", !isOffline);
  if (isOffline) document.querySelector("#announcer")?.replaceChildren(notice?.textContent ?? "");
  if (document.querySelector("#search")) document.querySelector("#results")?.toggleAttribute("hidden", isOffline);
}

let loading: AbortController | undefined;

/** Replaces the page's results with those of another address. An answer without results, such as the sign-in, replaces the page. */
async function loadResults(url: string): Promise<void> {
  loading?.abort();
  const { signal } = (loading = new AbortController());
  let html: string;
  try {
    html = await (await fetch(url, { signal })).text();
  } catch {
    if (!signal.aborted) showOffline(true); // Otherwise a newer request has taken over.
    return;
  }
  showOffline(false);
  const results = new DOMParser().parseFromString(html, "text/html").querySelector("#results");
  if (!results) {
    location.assign(url);
    return;
  }
  showLocalTimes(results);
  const shown = document.querySelector("#results");
  if (shown?.hasAttribute("data-cursor") && shown.textContent === results.textContent) return; // A live list then keeps the focus.
  shown?.replaceWith(results);
  keepTicks(results);
  document.querySelector("#announcer")?.replaceChildren(results.querySelector("[data-announce]")?.textContent ?? "");
}

function searchAsYouType(form: HTMLFormElement): void {
  let timer: number | undefined;
  form.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      const url = new URL(form.action);
      for (const [name, value] of new FormData(form)) {
        if (value) url.searchParams.set(name, String(value));
      }
      history.replaceState(history.state, "", url);
      void loadResults(url.href);
    }, 150);
  });
}

/**
 * Reloads the results after changes, at most twice a second. Security events have no stream, so it also looks every 15 seconds.
 * A hidden tab gives up its connection, of which a browser has few.
 */
function followChanges(badge: HTMLElement): void {
  let events: EventSource | undefined;
  let reload: number | undefined;
  let retry: number | undefined;

  function connect(): void {
    events?.close();
    clearTimeout(retry);
    badge.hidden = true;
    if (document.hidden) return;
    const cursor = document.querySelector<HTMLElement>("#results")?.dataset.cursor ?? "";
    events = new EventSource(`${badge.dataset.events}?after=${encodeURIComponent(cursor)}`);
    events.addEventListener("open", () => (badge.hidden = false));
    events.addEventListener("next", () => {
      reload ??= setTimeout(() => {
        reload = undefined;
        void loadResults(location.href);
      }, 500);
    });
    events.addEventListener("error", () => {
      events?.close();
      badge.hidden = true;
      retry = setTimeout(connect, 3000);
    });
  }

  setInterval(() => badge.hidden || void loadResults(location.href), 15_000);
  document.addEventListener("visibilitychange", connect);
  connect();
}

/** Tells the service the reader's offset from UTC on the chosen day, so that a date means the same day as in the times on the page. */
function sendZone(form: HTMLFormElement): void {
  form.addEventListener("formdata", ({ formData }) => {
    for (const input of form.querySelectorAll<HTMLInputElement>("input[type=date]")) {
      if (input.value) formData.set(`${input.name}.zone`, String(-new Date(`${input.value}T00:00`).getTimezoneOffset()));
    }
  });
}

function offerCopy(button: HTMLButtonElement): void {
  const source = document.querySelector(`#${button.dataset.copy}`);
  if (!source || !navigator.clipboard) return;
  button.hidden = false;
  button.addEventListener("click", async () => {
    await navigator.clipboard.writeText(source.textContent ?? "");
    button.textContent = button.dataset.done ?? "";
  });
}

/** Says so before the upload, which the service would break off. */
function refuseLargeFile(input: HTMLInputElement): void {
  const limit = 2 ** 20 - 2000; // The rest of the form counts too.
  input.addEventListener("change", () => {
    input.setCustomValidity((input.files?.[0]?.size ?? 0) > limit ? (input.dataset.tooLarge ?? "") : "");
    input.reportValidity();
  });
}

/** Spares the service a double click, which would make a second password link or count a wrong password twice. */
function ignoreSecondClick(form: HTMLFormElement): void {
  const doubleClickTime = 1500;
  let last: { button: HTMLElement | null; at: number } | undefined;
  form.addEventListener("input", () => (last = undefined));
  form.addEventListener("submit", (event) => {
    if (last?.button === event.submitter && event.timeStamp - last.at < doubleClickTime) event.preventDefault();
    last = { button: event.submitter, at: event.timeStamp };
  });
}

/** Takes an answer to an app. The button goes, since a code that arrives twice ends the sign-in. */
function sendAtOnce(form: HTMLFormElement): void {
  form.hidden = true;
  form.submit();
}

/** Goes to the first refused field. Its reason stands below it, and may be out of view although the field is not. */
function showFirstMistake(): void {
  const field = document.querySelector<HTMLElement>("[aria-invalid=true]");
  field?.focus();
  document.getElementById(field?.getAttribute("aria-describedby") ?? "")?.scrollIntoView({ block: "nearest" });
}

showLocalTimes(document);
document.querySelectorAll<HTMLFormElement>("form[method=post]").forEach(ignoreSecondClick);
document.querySelectorAll<HTMLFormElement>("#search").forEach(searchAsYouType);
document.querySelectorAll<HTMLElement>("[data-events]").forEach(followChanges);
document.querySelectorAll<HTMLFormElement>("[data-local-days]").forEach(sendZone);
document.querySelectorAll<HTMLButtonElement>("[data-copy]").forEach(offerCopy);
document.querySelectorAll<HTMLInputElement>("[data-too-large]").forEach(refuseLargeFile);
showFirstMistake();
followHistory();
followList();
document.querySelectorAll("#results").forEach(keepTicks);
document.querySelectorAll<HTMLInputElement>("[data-tick-all]").forEach(offerTickAll);
document.querySelectorAll<HTMLFormElement>("#to-the-app").forEach(sendAtOnce);
