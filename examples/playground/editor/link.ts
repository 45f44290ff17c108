// The model lives in the fragment of the page's address, which a browser never sends to the server.

export const modelInLink = (): string | undefined => new URLSearchParams(location.hash.slice(1)).get("lp") ?? undefined;

export function keepInLink(text: string): void {
  history.replaceState(null, "", `#${new URLSearchParams({ lp: text })}`);
}

/** A link to a panel would replace the fragment, so while that holds a model it only scrolls. */
export function protectFromAnchors(): void {
  for (const anchor of document.querySelectorAll<HTMLAnchorElement>("nav a")) {
    anchor.onclick = (event) => {
      if (modelInLink() === undefined) return;
      event.preventDefault();
      document.querySelector(anchor.hash)!.scrollIntoView();
    };
  }
}
