// Lays a lesson out on slides of a fixed size. What is too long for one slide continues on the next,
// what cannot be divided is shrunk, and what would then be too small to read scrolls.
"use strict";

const WIDTH = 1280;
const HEIGHT = 720;
const ROOM = 660; // the height of .frame in deck.css
const SQUEEZE = 0.85; // shrink this far before starting another slide
const SMALLEST = 0.55; // shrink this far before scrolling

const material = document.getElementById("material");

const isHeading = (block) => /^H[1-6]$/.test(block.tagName);
const fits = (sheet) => sheet.offsetHeight * SQUEEZE <= ROOM;

// An empty slide, kept in #material while it is filled because it can be measured there.
function newSheet(heading) {
  const slide = material.appendChild(document.createElement("section"));
  slide.innerHTML = '<div class="frame"><div class="sheet"></div></div>';
  const sheet = slide.querySelector(".sheet");
  if (heading) {
    const reminder = sheet.appendChild(document.createElement("p"));
    reminder.className = "reminder";
    reminder.innerHTML = heading.innerHTML;
  }
  return sheet;
}

// The paragraphs, lists, equations and outputs of a step. A long list or table may break between items.
function blocksOf(step) {
  return [...step.children].flatMap((block) => {
    if (block.offsetHeight < ROOM) return [block];
    if (block.matches("ul, ol")) {
      return [...block.children].map((item, index) => {
        const list = block.cloneNode();
        if (block.start) list.start = block.start + index;
        list.append(item);
        return list;
      });
    }
    if (block.matches("table") && block.tHead && block.tBodies.length === 1) {
      const rows = [...block.tBodies[0].rows];
      const each = Math.ceil(rows.length / Math.ceil(block.offsetHeight / (ROOM * 0.9)));
      const tables = [];
      while (rows.length) {
        const table = block.cloneNode();
        table.append(block.tHead.cloneNode(true));
        table.createTBody().append(...rows.splice(0, each));
        tables.push(table);
      }
      return tables;
    }
    return [block];
  });
}

// Blocks that must share a slide: a heading with what follows, an equation or output with what leads to it.
function groupsOf(article) {
  const groups = [];
  article.querySelectorAll(":scope > .step").forEach((step, number) => {
    let before;
    for (const block of blocksOf(step)) {
      block.dataset.step = number;
      const follows = block.matches(".output") ? before?.matches(".code") : block.matches(".math");
      if (before && (isHeading(before) || follows)) groups.at(-1).push(block);
      else groups.push([block]);
      before = block;
    }
  });
  return groups;
}

function shrinkToFit(sheet) {
  const frame = sheet.parentElement;
  // Narrower type rewraps and pictures keep their share of the width, so measure at each size.
  for (let scale = 1; ; scale -= 0.025) {
    sheet.style.zoom = scale;
    const overflows = frame.scrollHeight > frame.clientHeight || frame.scrollWidth > frame.clientWidth;
    if (!overflows || scale <= SMALLEST) return;
  }
}

function revealInSteps(sheet) {
  const blocks = [...sheet.querySelectorAll(":scope > [data-step]")];
  for (const block of blocks) {
    if (block.dataset.step !== blocks[0].dataset.step) {
      block.classList.add("fragment");
      block.dataset.fragmentIndex = block.dataset.step;
    }
  }
}

function layOut() {
  let heading;
  for (const article of material.querySelectorAll(":scope > article")) {
    const sheets = [];
    const isLong = article.offsetHeight * SQUEEZE > ROOM;
    for (const group of groupsOf(article)) {
      sheets.at(-1)?.append(...group);
      if (!sheets.length || (isLong && isHeading(group[0])) || !fits(sheets.at(-1))) {
        sheets.push(newSheet(isHeading(group[0]) ? null : heading));
        sheets.at(-1).append(...group);
      }
      heading = group.findLast(isHeading) ?? heading;
    }
    const notes = article.querySelector(":scope > .notes");
    for (const sheet of sheets) {
      const slide = sheet.closest("section");
      shrinkToFit(sheet);
      revealInSteps(sheet);
      if (notes) slide.append(notes.cloneNode(true));
      document.querySelector(".slides").append(slide);
    }
  }
  material.remove();
}

// A presenter's remote has only "on" and "back", so those scroll a long slide before they leave it.
function move(direction) {
  const frame = Reveal.getCurrentSlide().querySelector(".frame");
  const before = frame.scrollTop;
  const pending = direction > 0 && Reveal.availableFragments().next;
  if (!pending && !Reveal.isOverview()) frame.scrollTop += direction * frame.clientHeight * 0.8;
  if (frame.scrollTop === before) direction > 0 ? Reveal.next() : Reveal.prev();
}

window.addEventListener("load", async () => {
  await MathJax.startup.promise;
  layOut();
  const on = () => move(1);
  const back = () => move(-1);
  Reveal.initialize({
    width: WIDTH,
    height: HEIGHT,
    margin: 0.02,
    maxScale: 4,
    center: false,
    controlsLayout: "edges",
    hash: true,
    slideNumber: "c/t",
    transition: "none",
    scrollActivationWidth: null,
    pdfSeparateFragments: false,
    // Space, Page Up, Page Down and the four arrows
    keyboard: { 32: (event) => move(event.shiftKey ? -1 : 1), 33: back, 34: on, 37: back, 38: back, 39: on, 40: on },
    plugins: [RevealNotes],
  });
});
