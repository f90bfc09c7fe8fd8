// Small helpers for drawing. Names go in only as text.

const SPARE_LINES = 5; // drawn beyond each edge, so that a quick scroll shows no gap

export function element(tag, className, text = "", attributes = {}) {
  const made = document.createElement(tag);
  made.className = className;
  made.textContent = text;
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

// Puts values into one of Python's sentences, in place of their names in braces.
export function fill(sentence, values) {
  return sentence.replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

// Makes `holder` have a child for each item, and draws again only those whose item has changed.
export function drawChanged(holder, items, drawItem) {
  for (const [at, item] of items.entries()) {
    const [old, drawnFrom] = [holder.children[at], JSON.stringify(item)];
    if (old?.drawnFrom === drawnFrom) continue;
    const fresh = Object.assign(drawItem(item), { drawnFrom });
    if (old) old.replaceWith(fresh);
    else holder.append(fresh);
  }
  while (holder.children.length > items.length) holder.lastChild.remove();
}

// Returns the indices of those lines of a long list that are in view, and keeps room in `holder` for the rest.
export function linesInView(scroller, holder, count, lineHeight) {
  holder.style.height = `${count * lineHeight}px`;
  const first = Math.max(Math.floor(scroller.scrollTop / lineHeight) - SPARE_LINES, 0);
  const end = Math.min(first + Math.ceil(scroller.clientHeight / lineHeight) + 2 * SPARE_LINES, count);
  holder.style.paddingTop = `${first * lineHeight}px`;
  return Array.from({ length: Math.max(end - first, 0) }, (_, at) => first + at);
}
