// Says why the page is blank, if the bundle cannot be fetched, parsed or run. It is loaded apart
// from that, and keeps to the JavaScript of 2015.
function explainBlankPage(event) {
  var app = document.getElementById("app");
  var target = event.target;
  var isMissing = target && target.tagName === "SCRIPT";
  var cause = isMissing ? "its script did not arrive" : event.message || event.reason;
  if (!app || app.firstChild || !cause) return;
  var box = document.createElement("div");
  box.setAttribute("role", "alert");
  box.style.cssText = "max-width: 32em; margin: 3em auto; padding: 0 1em; font: 18px/1.5 serif";
  [
    "Replate could not start in this browser.",
    isMissing
      ? "Check the connection, and load the page again."
      : "It needs Safari or iOS 16.4, Chrome 111 or Firefox 121, or anything later.",
    `The cause: ${cause}`,
  ].forEach((text) => {
    var line = box.appendChild(document.createElement("p"));
    line.style.margin = "1em 0";
    line.textContent = text;
  });
  app.appendChild(box);
}

addEventListener("error", explainBlankPage, true);
addEventListener("unhandledrejection", explainBlankPage);
