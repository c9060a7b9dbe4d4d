// Brings the SVG of charts/outbreak to life. Names and tooltips are only ever set as text.
const REACH = 16; // pixels within which the pointer means a node
const CLOSEST = 1 / 500; // the smallest view, as a share of the whole
const PLAYING_TIME = 6000;
const KEYS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

// Streamlit calls this again after each run of the page, when the view should stay where it is.
export default function ({ data, parentElement, setStateValue }) {
  const root = parentElement.querySelector(".live");
  const before = root.shown;
  root.report = (name) => setStateValue("picked", { name, revision: root.shown.data.revision });
  if (before?.data.markup === data.markup && before.data.revision === data.revision) return;
  before?.stop();
  root.querySelector(".figures").innerHTML = data.markup;
  root.querySelector("[type=search]").value = "";
  const camera = new Camera(root, before?.data.ground === data.ground ? before.camera.view : null);
  const pause = addPlayer(root);
  addPointing(root, camera);
  root.shown = { data, camera, stop: () => (pause(), camera.observer.disconnect()) };
}

class Camera {
  constructor(root, view) {
    this.svg = root.querySelector(".picture");
    const { width, height } = this.svg.viewBox.baseVal;
    this.whole = { x: width / 2, y: height / 2, share: 1 };
    this.size = { width, height };
    this.show(view ?? this.whole);
    this.observer = new ResizeObserver(() => this.show(this.view));
    this.observer.observe(this.svg);
    root.querySelector(".whole").onclick = () => this.show(this.whole);
    for (const button of root.querySelectorAll("[data-zoom]")) {
      button.onclick = () => this.zoom(Number(button.dataset.zoom), this.view);
    }
    this.svg.tabIndex = 0;
    this.svg.ondblclick = (event) => this.zoom(0.5, this.under(event));
    this.svg.onwheel = (event) => {
      // The wheel scrolls the page until the picture has been clicked. A pinch comes with ctrlKey.
      if (!event.ctrlKey && !this.svg.matches(":focus")) return;
      event.preventDefault();
      this.zoom(2 ** (Math.sign(event.deltaY) / 3), this.under(event));
    };
    this.svg.onkeydown = (event) => {
      if (!KEYS[event.key]) return;
      event.preventDefault();
      this.drag(...KEYS[event.key].map((step) => 40 * step));
    };
  }

  get unitsPerPixel() {
    return (this.size.width * this.view.share) / (this.svg.clientWidth || this.size.width);
  }

  show({ x, y, share }) {
    const within = (value, most) => Math.min(Math.max(value, 0), most);
    this.view = { x: within(x, this.size.width), y: within(y, this.size.height), share };
    const [width, height] = [this.size.width * share, this.size.height * share];
    this.svg.setAttribute("viewBox", [this.view.x - width / 2, this.view.y - height / 2, width, height].join(" "));
    // In a narrow picture, marks shrink a little.
    const shrink = Math.min(1, Math.max(0.8, this.svg.clientWidth / this.size.width));
    this.svg.style.setProperty("--zoom", this.unitsPerPixel * shrink);
  }

  zoom(factor, around) {
    const share = Math.min(1, Math.max(CLOSEST, this.view.share * factor));
    const towards = (axis) => around[axis] + ((this.view[axis] - around[axis]) * share) / this.view.share;
    this.show({ x: towards("x"), y: towards("y"), share });
  }

  drag(across, down) {
    const { x, y, share } = this.view;
    this.show({ x: x - across * this.unitsPerPixel, y: y - down * this.unitsPerPixel, share });
  }

  under(event) {
    return new DOMPoint(event.clientX, event.clientY).matrixTransform(this.svg.getScreenCTM().inverse());
  }
}

function addPointing(root, camera) {
  const { svg } = camera;
  const [tip, search] = [root.querySelector(".tip"), root.querySelector("[type=search]")];
  const nodes = [...svg.querySelectorAll("[data-name]")].map((group) => ({
    group,
    name: group.dataset.name,
    x: parseFloat(group.style.getPropertyValue("--x")),
    y: parseFloat(group.style.getPropertyValue("--y")),
  }));
  const ring = document.createElementNS(svg.namespaceURI, "circle");
  ring.setAttribute("class", "ring");
  ring.setAttribute("r", 20);

  const nearest = (event) => {
    const at = camera.under(event);
    let [best, least] = [null, REACH * camera.unitsPerPixel];
    for (const node of nodes) {
      const distance = Math.hypot(node.x - at.x, node.y - at.y);
      if (distance <= least) [best, least] = [node, distance];
    }
    return best;
  };
  const pick = (node, name) => {
    if (node) node.group.append(ring);
    else ring.remove();
    search.value = node?.name ?? name ?? "";
    root.report(search.value || null);
  };

  let grip = null;
  svg.onpointerdown = (event) => {
    if (event.button !== 0) return;
    grip = { x: event.clientX, y: event.clientY, moved: 0 };
    svg.setPointerCapture(event.pointerId);
  };
  svg.onpointermove = (event) => {
    const node = grip ? null : nearest(event);
    tip.hidden = !node;
    svg.classList.toggle("pointing", Boolean(node));
    if (grip) {
      const [across, down] = [event.clientX - grip.x, event.clientY - grip.y];
      grip = { x: event.clientX, y: event.clientY, moved: grip.moved + Math.hypot(across, down) };
      camera.drag(across, down);
    } else if (node) {
      const frame = root.getBoundingClientRect();
      tip.textContent = node.group.querySelector("title").textContent;
      tip.style.left = `${Math.min(event.clientX - frame.left + 14, frame.width - tip.offsetWidth)}px`;
      tip.style.top = `${event.clientY - frame.top + 18}px`;
    }
  };
  svg.onpointerup = (event) => {
    if (grip?.moved < 5) pick(nearest(event));
    grip = null;
  };
  svg.onpointercancel = svg.onpointerleave = () => ([grip, tip.hidden] = [null, true]);

  root.querySelector("datalist").replaceChildren(...nodes.map(({ name }) => new Option(name)).reverse());
  // A name that is not drawn goes to the page as typed, which knows the whole network.
  search.onchange = () => {
    const typed = search.value.trim();
    const alike = ({ name }) => name.toLowerCase() === typed.toLowerCase();
    const node = nodes.find(({ name }) => name === typed) ?? nodes.find(alike);
    if (node) camera.show({ x: node.x, y: node.y, share: Math.min(camera.view.share, 0.5) });
    pick(node, typed);
  };
}

// Returns the function that pauses it.
function addPlayer(root) {
  const [slider, button, output] = ["[type=range]", ".play", "output"].map((part) => root.querySelector(part));
  const timed = root.querySelectorAll("[data-period]");
  const bars = root.querySelectorAll("[data-from]");
  let timer = null;
  const show = (periods) => {
    slider.value = periods;
    output.textContent = periods < bars.length ? `Before ${bars[periods].dataset.from}` : "All cases";
    slider.setAttribute("aria-valuetext", output.textContent);
    for (const mark of timed) mark.classList.toggle("later", Number(mark.dataset.period) >= periods);
  };
  const pause = () => {
    clearInterval(timer);
    [timer, button.textContent] = [null, "Play"];
  };
  const advance = () => {
    show(slider.valueAsNumber + 1);
    if (slider.valueAsNumber >= bars.length) pause();
  };
  slider.oninput = () => (pause(), show(slider.valueAsNumber));
  button.onclick = () => {
    if (timer) return pause();
    if (slider.valueAsNumber >= bars.length) show(0);
    [timer, button.textContent] = [setInterval(advance, Math.min(600, PLAYING_TIME / bars.length)), "Pause"];
  };
  root.querySelector(".player").hidden = !bars.length;
  slider.max = bars.length;
  show(bars.length);
  return pause;
}
