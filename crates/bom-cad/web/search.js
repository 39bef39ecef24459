// Hides the classes that lack any of the words. Spaces are ignored, so that "iso4762" finds "ISO 4762".
{
  const box = /** @type {HTMLInputElement} */ (document.getElementById("search"));
  const filter = () => {
    const words = box.value.toLowerCase().split(/\s+/);
    for (const section of document.querySelectorAll("section")) {
      for (const row of section.querySelectorAll("tr")) {
        const text = [section.querySelector("h2")?.textContent, row.textContent, row.dataset.words]
          .join()
          .toLowerCase();
        row.hidden = !words.every((word) => text.replaceAll(" ", "").includes(word));
      }
      section.hidden = !section.querySelector("tr:not([hidden])");
    }
    const count = document.querySelectorAll("tr:not([hidden])").length;
    document.getElementById("matches")?.replaceChildren(`${count} ${count === 1 ? "class" : "classes"}`);
  };
  box.addEventListener("input", filter);
  filter();
}
