/** Takes a file dropped anywhere on the page, and lights up `zone` while one is dragged. */
export function onFileDropped(zone: HTMLElement, open: (file: File) => void): void {
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    zone.classList.add("over");
  });
  document.addEventListener("dragleave", () => zone.classList.remove("over"));
  document.addEventListener("drop", (event) => {
    zone.classList.remove("over");
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    zone.scrollIntoView({ block: "center" });
    open(file);
  });
}
