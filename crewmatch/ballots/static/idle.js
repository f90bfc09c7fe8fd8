// Notices that nobody is using the page any more.

const WARNING_SECONDS = 15;
const SIGNS_OF_LIFE = ["pointerdown", "keydown", "input", "wheel"];

// Calls `onIdle` after `allowedSeconds()` with no sign of life, and counts down the last few in `warning`, if given.
// Returns a function that stops watching.
export function whenIdle(allowedSeconds, onIdle, warning) {
  // By the clock, because timers stand still while the computer sleeps or the tab is hidden.
  let lastUsed = Date.now();
  const secondsLeft = () => Math.ceil(allowedSeconds() - (Date.now() - lastUsed) / 1000);

  function check() {
    if (secondsLeft() <= 0) {
      onIdle();
    } else if (warning) {
      warning.hidden = secondsLeft() > WARNING_SECONDS;
      warning.querySelector("b").textContent = secondsLeft();
    }
  }

  function noteUse() {
    // Once the time is up, it may be the next person who wakes the computer.
    if (secondsLeft() > 0) lastUsed = Date.now();
    check();
  }

  const timer = setInterval(check, 1000);
  document.addEventListener("visibilitychange", check);
  for (const sign of SIGNS_OF_LIFE) addEventListener(sign, noteUse, { passive: true });
  return () => {
    clearInterval(timer);
    document.removeEventListener("visibilitychange", check);
    for (const sign of SIGNS_OF_LIFE) removeEventListener(sign, noteUse);
  };
}
