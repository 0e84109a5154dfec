// The language switch. It sets <html data-lang>, and book.css hides the other language.
(() => {
  const CHOICES = ["ko", "en", "both"];
  const KEY = "tslib-book-language";
  const SEPARATOR = " | ";
  const FROM_DISK = location.protocol === "file:";
  const root = document.documentElement;
  // The theme's own words, which have no Korean half in the source.
  const THEME_WORDS = {
    Contents: "차례",
    Search: "검색",
    "Search Results": "검색 결과",
    previous: "이전",
    next: "다음",
    "Back to top": "맨 위로",
    "Skip to main content": "본문으로 건너뛰기",
  };
  const TITLES = [
    ".caption-text", ".bd-docs-nav a", ".prev-next-title", ".prev-next-subtitle", ".tocsection", ".skip-link a",
    ".search-button__default-text", "#pst-back-to-top", "#jb-print-docs-body :is(h1, h2)",
    ".bd-search-container :is(h1, h2)", "ul.search > li > a", ".search-summary",
  ].join();

  // Storage can be switched off; the choice then travels in the links.
  let stored = null;
  let canStore = true;
  try {
    stored = localStorage.getItem(KEY);
  } catch {
    canStore = false;
  }

  // "가 | A > 나 | B" becomes ["가 > 나", "A > B"].
  function halves(text) {
    if (Object.hasOwn(THEME_WORDS, text)) return [THEME_WORDS[text], text];
    const found = /^Search finished, found (\d+)/.exec(text);
    if (found) return [`검색 결과 ${found[1]}건`, text];
    if (text.startsWith("Your search did not match")) return ["검색 결과가 없다.", text];
    if (!text.includes(SEPARATOR)) return null;
    const steps = text.split(" > ").map((step) => step.split(SEPARATOR));
    return [0, -1].map((side) => steps.map((step) => step.at(side)).join(" > "));
  }

  function inChosenLanguage(text) {
    return halves(text)?.[CHOICES.indexOf(root.dataset.lang)] ?? text;
  }

  function span(className, textContent) {
    const lang = CHOICES.includes(className) ? className : "";
    return Object.assign(document.createElement("span"), { className, textContent, lang });
  }

  function splitTitles() {
    for (const element of document.querySelectorAll(TITLES)) {
      for (const node of [...element.childNodes]) {
        const parts = node.nodeType === Node.TEXT_NODE && halves(node.data.trim());
        if (parts) {
          node.replaceWith(span("ko", parts[0]), span("between", SEPARATOR), span("en", parts[1]));
        }
      }
    }
  }

  function relabel() {
    for (const button of document.querySelectorAll(".language-switch button")) {
      button.setAttribute("aria-pressed", button.dataset.choice === root.dataset.lang);
    }
    for (const image of document.querySelectorAll("article img[alt]")) {
      image.alt = inChosenLanguage((image.dataset.alt ??= image.alt));
    }
    const [page, ...book] = (root.dataset.title ??= document.title).split(" — ");
    document.title = [inChosenLanguage(page), ...book].join(" — ");
  }

  function show(choice) {
    root.dataset.lang = choice;
    root.lang = choice === "en" ? "en" : "ko";
  }

  function remember(choice) {
    try {
      localStorage.setItem(KEY, choice);
    } catch {
      canStore = false;
    }
  }

  function withLanguage(address) {
    const url = new URL(address);
    url.searchParams.set("lang", root.dataset.lang);
    return url.href;
  }

  // Switching changes the height of everything above, so hold the reader's place.
  function choose(choice) {
    const blocks = [...document.querySelectorAll("article :is(.pair, .cell, h2)")];
    const place = scrollY > 0 && blocks.find((block) => block.getBoundingClientRect().top > 0);
    const before = place && place.getBoundingClientRect().top;
    show(choice);
    remember(choice);
    relabel();
    if (place) scrollBy({ top: place.getBoundingClientRect().top - before, behavior: "instant" });
    if (new URLSearchParams(location.search).has("lang")) {
      history.replaceState(null, "", withLanguage(location.href));
    }
  }

  // This runs in the head, so the other language never flashes up.
  const asked = new URLSearchParams(location.search).get("lang");
  const browser = /^ko\b/i.test(navigator.language) ? "ko" : "en";
  show([asked, stored, browser].find((choice) => CHOICES.includes(choice)));
  if (CHOICES.includes(asked)) remember(asked);
  // Search summaries are fetched, and a page opened from disk may not fetch.
  if (FROM_DISK) DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;

  document.addEventListener("click", ({ target }) => {
    const button = target.closest(".language-switch button");
    if (button) choose(button.dataset.choice);
    // Some browsers give each file on disk a storage of its own.
    const link = target.closest("a[href]");
    const internal = link?.host === location.host && link.pathname?.endsWith(".html");
    if (internal && link.pathname !== location.pathname && (FROM_DISK || !canStore)) {
      link.href = withLanguage(link.href);
    }
  });

  document.addEventListener("DOMContentLoaded", () => {
    for (const part of document.querySelectorAll("span.ko, span.en")) part.lang = part.className;
    splitTitles();
    relabel();
    const results = document.getElementById("search-results");
    if (results) new MutationObserver(splitTitles).observe(results, { childList: true, subtree: true });
  });
})();
