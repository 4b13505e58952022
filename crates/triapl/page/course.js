// The lessons, and the marking of their exercises.

import { all, byId } from "./dom.js";
import { compute, read } from "./server.js";
import { state, update } from "./state.js";

const article = byId("lesson", HTMLElement);
let shown = "";

export async function showLesson() {
  const path = state.lesson;
  if (state.side !== "course" || shown === path) return;
  const html = await read("lesson", path);
  if (path !== state.lesson) return;
  [shown, article.innerHTML, article.scrollTop] = [path, html, 0];
  all(".exercise", article).forEach(prepare);
}

/** @param {HTMLElement} form */
function prepare(form) {
  const [exercise, area, [feedback]] = [form.dataset.exercise ?? "", form.querySelector("textarea"), all(".feedback", form)];
  if (!area) return;
  let pending = new AbortController();
  area.value = state.answers[exercise] ?? "";
  area.addEventListener("input", () => {
    pending.abort();
    feedback.replaceChildren();
    update({ answers: { ...state.answers, [exercise]: area.value } });
  });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    pending.abort();
    const { signal } = (pending = new AbortController());
    feedback.textContent = "Marking…";
    try {
      feedback.innerHTML = (await compute({ view: "mark", exercise, answer: area.value }, signal)).html ?? "";
    } catch (error) {
      if (!signal.aborted) feedback.textContent = error instanceof Error ? error.message : String(error);
    }
  });
}
