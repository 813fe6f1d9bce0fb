// Copying and printing a result.

function escaped(text) {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
}

// The table without its plot, as HTML for Word and Excel and as tabbed text for the rest.
function tableOf(frame) {
  const [text, html] = [[], []];
  for (const row of frame.querySelectorAll("thead tr, tbody tr")) {
    const cells = [...row.cells].filter((cell) => !cell.matches(".plot"));
    const isBold = row.matches("thead tr, .heading, .pooled, .chosen");
    const tagged = cells.map((cell, column) => {
      // As text, or Excel makes a date of 12/50 and a formula of a name.
      const style = ["mso-number-format:'\\@'", `text-align:${column ? "right" : "left"}`];
      if (isBold) style.push("font-weight:bold");
      if (!column && row.matches(".indented")) style.push("padding-left:1.2em");
      const span = cell.colSpan > 1 ? ` colspan="${cell.colSpan - 1}"` : "";
      return `<td${span} style="${style.join(";")}">${escaped(cell.textContent)}</td>`;
    });
    html.push(`<tr>${tagged.join("")}</tr>`);
    text.push(cells.map((cell) => defused(cell.textContent)).join("\t"));
  }
  const doubts = [...document.querySelectorAll(".doubt p:not(.question)")];
  const notes = [
    ...doubts.map((line) => `Doubt: ${line.textContent}`),
    ...[...frame.querySelectorAll(":scope > p")].map((line) => line.textContent),
  ];
  const below = notes.map((note) => `<p>${escaped(note)}</p>`).join("");
  return {
    text: [...text, ...notes.map(defused)].join("\n"),
    html: `<meta charset="utf-8"><table style="border-collapse:collapse">${html.join("")}</table>${below}`,
  };
}

function defused(cell) {
  const line = cell.replace(/\s+/g, " ").trim();
  return /^([=@"]|[+-](?![\d.]+%?( \(.*\))?$).)/.test(line) ? `'${line}` : line;
}

async function copy(button, { text, html }) {
  const status = document.getElementById("shared");
  const blobs = { "text/plain": new Blob([text], { type: "text/plain" }) };
  if (html) blobs["text/html"] = new Blob([html], { type: "text/html" });
  try {
    await navigator.clipboard.write([new ClipboardItem(blobs)]);
  } catch {
    // Browsers keep the clipboard from pages that are not on localhost or HTTPS.
    if (!copiedTheOldWay(text, html)) {
      window.prompt("Copy this:", text);
      return;
    }
  }
  button.dataset.label ??= button.textContent;
  button.textContent = status.textContent = "Copied";
  setTimeout(() => {
    button.textContent = button.dataset.label;
    status.textContent = "";
  }, 1500);
}

function copiedTheOldWay(text, html) {
  function fill(event) {
    event.preventDefault();
    event.clipboardData.setData("text/plain", text);
    if (html) event.clipboardData.setData("text/html", html);
  }
  document.addEventListener("copy", fill);
  const done = document.execCommand("copy");
  document.removeEventListener("copy", fill);
  return done;
}

document.addEventListener("click", ({ target }) => {
  if (target.matches("[data-copy]")) copy(target, { text: target.dataset.copy });
  if (target.matches("[data-copy-table]")) copy(target, tableOf(target.parentElement));
  if (target.matches("[data-copy-link]")) copy(target, { text: location.href.split("#")[0] });
  if (target.matches("[data-print]")) window.print();
});

window.addEventListener("beforeprint", () => {
  const closed = [...document.querySelectorAll(".answer details:not([open])")];
  const show = (open) => closed.forEach((fold) => (fold.open = open));
  show(true);
  window.addEventListener("afterprint", () => show(false), { once: true });
});
