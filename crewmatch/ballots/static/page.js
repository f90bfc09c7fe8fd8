// Opens the ballot of the code in the link or the form, and talks to the box.
// A link is for one's own phone, and survives a reload. A typed code may be on a shared computer, so it is held only
// in this script's variables: never in the address, the history or the browser's storage.
import { edit } from "./ballot.js";
import { whenIdle } from "./idle.js";

const PATIENCE_MS = 20000;
// Long enough to think about a name, or to read a receipt. Anyone who needs longer is warned first.
const IDLE_SECONDS = { choosing: 90, reading: 30, typingCode: 60 };
const main = document.querySelector("main");
const blankFront = document.querySelector("#front").cloneNode(true);
const frontLanguage = { lang: document.documentElement.lang, title: document.title };
let asksBeforeUnloading = () => false;
let stopWatching = () => {};

// Gives { page } or { problem }. With no problem either, the box was not reached.
async function ask(route, sent) {
  const waiting = new AbortController();
  const timer = setTimeout(() => waiting.abort(), PATIENCE_MS);
  try {
    const headers = { "Content-Type": "application/json", "Accept-Language": document.documentElement.lang };
    const response = await fetch(route, { method: "POST", headers, body: JSON.stringify(sent), signal: waiting.signal });
    const text = await response.text();
    // A proxy or a Wi-Fi sign-in page may answer in the box's place, and that is no receipt.
    if (response.ok) return { page: new DOMParser().parseFromString(text, "text/html").querySelector("#own") };
    return { problem: response.headers.get("Content-Type")?.startsWith("text/plain") ? text : "" };
  } catch {
    return {};
  } finally {
    clearTimeout(timer);
  }
}

function display(content, { lang, title }) {
  stopWatching();
  asksBeforeUnloading = () => false;
  main.textContent = "";
  main.append(content);
  document.documentElement.lang = lang;
  document.title = title;
  scrollTo(0, 0);
}

// The form is a new one each time, or Ctrl+Z in its box would bring back the last code.
function showFront(problem = "", code = "") {
  const front = blankFront.cloneNode(true);
  const typed = front.querySelector("#code");
  display(front, frontLanguage);
  front.querySelector("#problem").textContent = problem;
  typed.value = code;
  if (!location.hash) typed.focus(); // a link's ballot is on its way, and a phone would raise its keyboard
  front.addEventListener("submit", (event) => {
    event.preventDefault();
    // A link that could not be opened is put in the box, and is still a link on the second try.
    openCode({ code: typed.value, isTyped: typed.value !== location.hash.slice(1) });
  });
  // A code that was left in the box, even with a slip of the finger in it, is as good as the slip.
  stopWatching = whenIdle(() => (typed.value ? IDLE_SECONDS.typingCode : Infinity), showFront);
}

function leave() {
  history.replaceState(null, "", location.pathname);
  showFront();
}

// Ends a typed code's visit at Done, or once the page is left alone.
function endWhenDone(page, hasUnsavedList) {
  const ballot = page.querySelector("#ballot");
  page.classList.add("typed");
  for (const button of page.querySelectorAll(".done")) {
    button.addEventListener("click", ({ detail: clicks }) => {
      const problem = page.querySelector("#problem");
      // A double click is not a second press: nobody has read the warning yet.
      if (!hasUnsavedList() || (problem.textContent === ballot.dataset.unsavedAtDone && clicks < 2)) leave();
      else problem.textContent = ballot.dataset.unsavedAtDone;
    });
  }
  const allowedSeconds = () => (ballot && !ballot.hidden ? IDLE_SECONDS.choosing : IDLE_SECONDS.reading);
  stopWatching = whenIdle(allowedSeconds, leave, page.querySelector("#idle"));
}

function showOwn(page, visit) {
  display(page, { lang: page.lang, title: page.dataset.title });
  const save = (list) => ask("save", { code: visit.code, ...list });
  const editing = { save, showSaved: (next) => showOwn(next, visit), keepsDraft: !visit.isTyped };
  const hasUnsavedList = page.querySelector("#ballot") ? edit(page, editing) : () => false;
  if (visit.isTyped) endWhenDone(page, hasUnsavedList);
  else asksBeforeUnloading = hasUnsavedList;
  page.querySelector("#leave").addEventListener("click", leave);
  (page.querySelector("#receipt:not([hidden]) h2") ?? page.querySelector("h1")).focus({ preventScroll: true });
}

async function openCode(visit) {
  const shownBefore = main.firstElementChild;
  const { page, problem } = await ask("open", { code: visit.code });
  if (!shownBefore.isConnected) return; // the form was cleared, or another code got in first
  if (!page) return showFront(problem || blankFront.dataset.offline, visit.code);
  if (visit.isTyped) history.replaceState(null, "", location.pathname); // a link that failed may still be there
  showOwn(page, visit);
}

function followAddress() {
  const code = location.hash.slice(1);
  showFront();
  if (code) openCode({ code, isTyped: false });
}

addEventListener("popstate", followAddress);
// The browser may keep a page whole, to show it again on Back.
addEventListener("pagehide", () => location.hash || showFront());
addEventListener("beforeunload", (event) => asksBeforeUnloading() && event.preventDefault());
followAddress();
