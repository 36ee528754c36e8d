/** WebKit passes on a system's locale "C" as its language, for which uPlot throws as it loads. */
try {
  Intl.getCanonicalLocales(navigator.language);
} catch {
  Object.defineProperty(navigator, "language", { value: "en" });
}
