// Tabs that follow the arrow keys.
import { all, one } from "../shared.js";

const tabs = all("[role=tab]");

export function openTab(name) {
  for (const tab of tabs) {
    const isOpen = tab.getAttribute("aria-controls") === name;
    tab.setAttribute("aria-selected", isOpen);
    tab.tabIndex = isOpen ? 0 : -1;
    one(`#${tab.getAttribute("aria-controls")}`).hidden = !isOpen;
  }
}

tabs.forEach((tab, position) => {
  tab.addEventListener("click", () => openTab(tab.getAttribute("aria-controls")));
  tab.addEventListener("keydown", ({ key }) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
    if (!step) return;
    const next = tabs.at((position + step) % tabs.length);
    next.focus();
    next.click();
  });
});
