// Pan and zoom the console's maps. Without this script they stand still.
for (const figure of document.querySelectorAll("figure.map")) {
  const svg = figure.querySelector("svg");
  const view = svg.viewBox.baseVal;
  const whole = { x: view.x, y: view.y, width: view.width, height: view.height };
  const unitsPerPixel = () => view.width / svg.clientWidth;
  const keepTextSize = () => (svg.style.fontSize = `${13 * unitsPerPixel()}px`);

  function zoom(factor, x = view.x + view.width / 2, y = view.y + view.height / 2) {
    const width = Math.min(Math.max(view.width * factor, whole.width / 200), whole.width * 2);
    const by = width / view.width;
    const height = view.height * by;
    Object.assign(view, { x: x - (x - view.x) * by, y: y - (y - view.y) * by, width, height });
    keepTextSize();
  }

  function zoomAt(event, factor) {
    event.preventDefault();
    const toMap = svg.getScreenCTM().inverse();
    const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(toMap);
    zoom(factor, point.x, point.y);
  }

  const controls = figure.querySelector(".zoom");
  controls.hidden = false;
  controls.addEventListener("click", ({ target }) => {
    if (target.dataset.zoom === "whole") Object.assign(view, whole);
    zoom({ in: 0.6, out: 1 / 0.6 }[target.dataset.zoom] ?? 1);
  });
  svg.addEventListener("dblclick", (event) => zoomAt(event, 0.5));
  // The bare wheel goes on scrolling the page. A pinch on a touchpad comes with Ctrl.
  svg.addEventListener("wheel", (event) => event.ctrlKey && zoomAt(event, event.deltaY > 0 ? 1.15 : 0.87));
  svg.addEventListener("pointerdown", (event) => svg.setPointerCapture(event.pointerId));
  svg.addEventListener("pointermove", (event) => {
    if (!svg.hasPointerCapture(event.pointerId)) return;
    view.x -= event.movementX * unitsPerPixel();
    view.y -= event.movementY * unitsPerPixel();
  });
  new ResizeObserver(keepTextSize).observe(svg);
}
