// Returns what is wrong with the layout of any report. Its argument is the screen's width.
const faults = [];
const box = (node) => node.getBoundingClientRect();
const leaves = (node, parent) => box(node).left < box(parent).left - 1 || box(node).right > box(parent).right + 1;
if (document.documentElement.scrollWidth > arguments[0]) faults.push("the page is wider than the screen");
if (document.images.length > 0) faults.push("a name became markup");
for (const cell of document.querySelectorAll("td, th")) {
  const cut = leaves(cell, cell.closest(".rows")) || cell.scrollWidth > cell.clientWidth + 1;
  if (cell.offsetParent && cut) faults.push(`the cell ${cell.textContent} is cut`);
}
for (const figure of document.querySelectorAll("figure")) {
  const [title, svg] = [figure.querySelector("h2").textContent, figure.querySelector("svg")];
  if (!svg || /NaN|undefined|Infinity/.test(svg.outerHTML)) faults.push(`${title} is not drawn properly`);
  if (title !== "Convergence" && !svg?.querySelector("g > *")) faults.push(`${title} is empty`);
  for (const text of figure.querySelectorAll("text")) {
    if (leaves(text, figure)) faults.push(`in ${title}, the label ${text.textContent} is cut`);
  }
}
const cells = [...document.querySelectorAll("svg .score")].map(box);
const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
if (cells.some((a, i) => cells.slice(0, i).some((b) => overlap(a, b)))) faults.push("scores overlap");
return faults;
