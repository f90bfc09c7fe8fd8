// Opens the ballot of the code in the link or the form, and talks to the box.
import { edit } from "./ballot.js";

const PATIENCE_MS = 20000;
const main = document.querySelector("main");
const front = document.querySelector("#front");
const typed = front.querySelector("#code");
const frontLanguage = { lang: document.documentElement.lang, title: document.title };
let hasUnsavedList = () => false;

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
  main.textContent = "";
  main.append(content);
  document.documentElement.lang = lang;
  document.title = title;
  scrollTo(0, 0);
}

function showFront(problem = "") {
  hasUnsavedList = () => false;
  front.querySelector("#problem").textContent = problem;
  if (!front.isConnected) display(front, frontLanguage);
}

function showOwn(page, code) {
  display(page, { lang: page.lang, title: page.dataset.title });
  typed.value = "";
  page.querySelector("#leave").addEventListener("click", () => {
    history.replaceState(null, "", location.pathname);
    showFront();
  });
  const save = (list) => ask("save", { code, ...list });
  hasUnsavedList = page.querySelector("#ballot") ? edit(page, save, (next) => showOwn(next, code)) : () => false;
  (page.querySelector("#receipt:not([hidden]) h2") ?? page.querySelector("h1")).focus({ preventScroll: true });
}

async function openCode(code) {
  const { page, problem } = await ask("open", { code });
  if (!page) {
    typed.value = code;
    return showFront(problem || front.dataset.offline);
  }
  // A typed code survives a reload, yet stays out of the history list of a shared computer.
  if (code !== location.hash.slice(1)) history.replaceState({ code }, "", location.pathname);
  return showOwn(page, code);
}

function followAddress() {
  const code = location.hash.slice(1) || history.state?.code;
  return code ? openCode(code) : showFront();
}

front.addEventListener("submit", (event) => {
  event.preventDefault();
  openCode(typed.value);
});
addEventListener("popstate", followAddress);
addEventListener("beforeunload", (event) => hasUnsavedList() && event.preventDefault());
followAddress();
