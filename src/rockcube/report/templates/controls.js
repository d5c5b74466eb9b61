"use strict";

for (const steps of document.querySelectorAll(".steps")) {
  const frames = steps.querySelectorAll(".frame");
  const list = steps.querySelector("select");
  const slider = steps.querySelector("input");
  const show = (wanted) => {
    const index = Math.min(Math.max(wanted, 0), frames.length - 1);
    frames.forEach((frame, number) => (frame.hidden = number !== index));
    list.selectedIndex = index;
    if (slider) slider.value = index;
  };
  list.addEventListener("change", () => show(list.selectedIndex));
  slider?.addEventListener("input", () => show(slider.valueAsNumber));
  for (const button of steps.querySelectorAll("button")) {
    button.addEventListener("click", () => show(list.selectedIndex + Number(button.value)));
  }
  // A browser may restore the list's choice when the page is reloaded.
  window.addEventListener("pageshow", () => show(list.selectedIndex));
}

// A click enlarges a panel, and its place stays enlarged in every frame that is stepped to.
document.addEventListener("click", (event) => {
  const panel = event.target.closest(".area")?.parentElement;
  if (!panel) return;
  const large = panel.classList.toggle("large");
  const frame = panel.closest(".frame");
  if (frame) {
    const place = [...frame.querySelectorAll(".panel")].indexOf(panel);
    for (const other of frame.parentElement.querySelectorAll(".frame")) {
      other.querySelectorAll(".panel")[place]?.classList.toggle("large", large);
    }
  }
  panel.scrollIntoView({ block: "nearest" });
});
