// What is wrong with the page as it is laid out now, by the browser's own measurements. Each fault is a sentence.
function layoutFaults() {
  const SLACK_PX = 1.5;
  const SMALLEST_TARGET_PX = 24; // WCAG 2.2, 2.5.8
  const faults = new Set();
  const isShown = (element) => element.checkVisibility({ visibilityProperty: true }) && element.getBoundingClientRect().width > 1;
  const nameOf = (element) => `${element.localName} "${element.innerText?.trim().slice(0, 30)}" in #${element.closest("[id]")?.id}`;
  const report = (element, fault) => faults.add(`${nameOf(element)} ${fault}`);
  const around = (element) => (element ? [element, ...around(element.parentElement)] : []);
  const scrollerOf = (element) => around(element).find((outer) => /auto|scroll/.test(getComputedStyle(outer).overflowY));

  function isReachable(control) {
    const { left, right, top, bottom } = control.getBoundingClientRect();
    const [x, y] = [(left + right) / 2, (top + bottom) / 2];
    return [[left + 2, y], [right - 2, y], [x, top + 2], [x, bottom - 2]].every((at) => control.contains(document.elementFromPoint(...at)));
  }

  function hasLabel(control) {
    const words = control.matches("button, a, summary") ? control.textContent : [...control.labels].map((l) => l.textContent).join("");
    return /\p{L}/u.test(control.getAttribute("aria-label") ?? words);
  }

  const shown = [...document.body.querySelectorAll("*")].filter(isShown);
  if (!shown.some((element) => element.matches(".panic") && isReachable(element))) {
    faults.add("Panic is not one touch away");
  }
  const page = document.documentElement;
  if (page.scrollWidth > page.clientWidth || page.scrollHeight > page.clientHeight) {
    faults.add("the page is larger than the screen");
  }
  for (const box of shown.filter((element) => scrollerOf(element) === element && element.scrollWidth > element.clientWidth + SLACK_PX)) {
    report(box, "scrolls sideways");
  }

  // A line's box is taller than its letters, so only its middle counts.
  const lines = shown.filter((element) => !element.matches("option, svg *")).flatMap((element) =>
    [...element.childNodes].filter((node) => node.nodeType === Node.TEXT_NODE && node.data.trim()).flatMap((node) => {
      const range = document.createRange();
      range.selectNode(node);
      return [...range.getClientRects()].map(({ left, right, top, bottom, height }) =>
        ({ element, scroller: scrollerOf(element), left, right, top: top + height / 4, bottom: bottom - height / 4 }));
    }));

  // Only a name of the user's own, in a bdi, may be shortened, and only where it has an ellipsis.
  for (const line of lines) {
    const outers = around(line.element);
    for (const outer of line.scroller ? outers.slice(0, outers.indexOf(line.scroller)) : outers) {
      const [box, style] = [outer.getBoundingClientRect(), getComputedStyle(outer)];
      if (style.textOverflow === "ellipsis" && line.element.closest("bdi")) {
        Object.assign(line, { left: Math.max(line.left, box.left), right: Math.min(line.right, box.right) });
      }
      const hasEdge = box.width > 0 && (style.overflow !== "visible" || style.backgroundColor !== "rgba(0, 0, 0, 0)");
      if (hasEdge && Math.max(box.left - line.left, line.right - box.right, box.top - line.top, line.bottom - box.bottom) > SLACK_PX) {
        report(line.element, "is cut off");
      }
    }
  }
  lines.forEach((line, index) => lines.slice(index + 1).forEach((other) => {
    const widthPx = Math.min(line.right, other.right) - Math.max(line.left, other.left);
    const heightPx = Math.min(line.bottom, other.bottom) - Math.max(line.top, other.top);
    if (line.element !== other.element && line.scroller === other.scroller && Math.min(widthPx, heightPx) > SLACK_PX) {
      report(line.element, `runs into ${nameOf(other.element)}`);
    }
  }));

  const scrolled = shown.filter((element) => scrollerOf(element) === element).map((element) => [element, element.scrollTop]);
  for (const control of shown.filter((element) => element.matches("button, a, select, input, summary"))) {
    control.scrollIntoView({ block: "center" });
    const { width, height } = (control.closest("label") ?? control).getBoundingClientRect();
    if (!isReachable(control)) {
      report(control, "is covered or out of reach");
    } else if (Math.min(width, height) < SMALLEST_TARGET_PX) {
      report(control, "is too small for a finger");
    }
    if (!hasLabel(control)) {
      report(control, "has no label");
    }
  }
  scrolled.forEach(([element, top]) => (element.scrollTop = top));
  return [...faults];
}

// From the first screen through all the others, and back.
async function faultsOnEveryScreen() {
  const clicks = [
    "#choose-midi", "#tabs [value=setup]", "#tabs [value=play]", "#play-tab summary", "#tabs [value=patches]", "#tabs [value=pedals]",
    "#tabs [value=rehearsal]", "#open-panel", "#open-stage", "#close-stage", "#mode-choice [value=review]", "#mode-choice [value=live]",
  ];
  const faults = [];
  for (const click of clicks) {
    document.querySelector(click).click();
    for (let frames = 0; frames < 3; frames++) {
      await new Promise(requestAnimationFrame);
    }
    faults.push(...layoutFaults().map((fault) => `${innerWidth}×${innerHeight}, after ${click}: ${fault}`));
  }
  return faults;
}
