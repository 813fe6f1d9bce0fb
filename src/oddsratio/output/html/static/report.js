// Copying and printing a result.

async function copy(button, text) {
  const status = document.getElementById("shared");
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // Browsers keep the clipboard from pages that are not on localhost or HTTPS.
    window.prompt("Copy this:", text);
    return;
  }
  button.dataset.label ??= button.textContent;
  button.textContent = status.textContent = "Copied";
  setTimeout(() => {
    button.textContent = button.dataset.label;
    status.textContent = "";
  }, 1500);
}

document.addEventListener("click", ({ target }) => {
  if (target.matches("[data-copy]")) copy(target, target.dataset.copy);
  if (target.matches("[data-copy-link]")) copy(target, location.href.split("#")[0]);
  if (target.matches("[data-print]")) window.print();
});

window.addEventListener("beforeprint", () => {
  const closed = [...document.querySelectorAll(".answer details:not([open])")];
  const show = (open) => closed.forEach((fold) => (fold.open = open));
  show(true);
  window.addEventListener("afterprint", () => show(false), { once: true });
});
