// Sends files to the app, and keeps the keyboard's place when a view is drawn again.
const headwater = {
  async send(files, add) {
    if (!files.length) return;
    if (files.reduce((sum, file) => sum + file.size, 0) > limits.mostBytes) {
      return emitEvent("upload_failed", limits.tooLarge);
    }
    const listed = JSON.stringify(files.map((file) => [file.name, file.size]));
    try {
      const answer = await fetch(`${window.path_prefix}/upload/${window.clientId}?add=${add}`, {
        method: "POST",
        headers: { "Headwater-Files": encodeURIComponent(listed) },
        body: new Blob(files),
      });
      if (!answer.ok) emitEvent("upload_failed", await answer.text());
    } catch {
      emitEvent("upload_failed", "That could not be sent. Choose files, not a folder, and try again.");
    }
  },

  async chosen(input, add) {
    await this.send([...input.files], add);
    input.value = "";
  },

  reveal(selector) {
    document.querySelector(selector).scrollIntoView();
  },

  async copy(button) {
    await navigator.clipboard.writeText(button.previousElementSibling.textContent);
    button.textContent = "Copied";
    setTimeout(() => (button.textContent = "Copy"), 2000);
  },
};

addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  headwater.send([...event.dataTransfer.files], false);
});

{
  const nameOf = (element) => element.ariaLabel ?? element.textContent;
  const shown = (selector) => [...document.querySelectorAll(selector)].filter((x) => x.offsetParent);
  let last = null;
  addEventListener("focusin", (event) => (last = event.target));
  addEventListener("pointerdown", () => (last = null));
  new MutationObserver(() => {
    const lost = [document.body, last].includes(document.activeElement);
    if (!last || last.offsetParent || !lost) return;
    const twin = shown(last.tagName).find((x) => x.tabIndex >= 0 && nameOf(x) === nameOf(last));
    (twin ?? shown(".sheet button")[0] ?? shown(".view")[0])?.focus({ preventScroll: true });
  }).observe(document.documentElement, { childList: true, subtree: true, attributeFilter: ["class"] });
}
