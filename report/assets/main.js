// Ties the map, the card, the tables and the search to one selection.

class Page {
  constructor(data) {
    const network = new Network(data);
    const after = data.after && new WeakPoints(data.after, network);
    const before = new WeakPoints(data.before, network, after);
    const mode = after ? "both" : "before";
    const { typicalLength, crowded } = data;
    const ground = new Ground(data.ground);
    this.content = { network, ground, before, after, mode, selection: null, typicalLength, crowded };
    this.selector = new Selector(data, network, before, after);
    this.map = new NetworkMap(byId("map"), this.content, (view) => data.ruler && showScale(view, data.ruler));
    this.tables = new Tables(makeSheets(data, network, before, after), data.thinned, (thing) => this.visit(thing));
    this.setMode(mode);
    this.listen();
  }

  get shown() {
    return this.content.mode === "after" ? this.content.after : this.content.before;
  }

  listen() {
    listenToKeys(this.map);
    listenToPointer(this.map,
      { onClick: (thing) => this.select(thing), onHover: (thing, at) => this.hover(thing, at) });
    listenToSearch(this.content.network, this.selector, (match) => this.thingOf(match), (thing) => this.visit(thing));
    for (const radio of document.getElementsByName("mode")) {
      radio.onchange = () => {
        const { selection, before } = this.content;
        this.setMode(radio.value);
        this.select(isOutage(selection?.thing) ? twinOf(selection.thing, before) : null); // to compare the two
      };
    }
    byId("card-close").onclick = () => {
      this.select(null);
      this.map.frame.focus({ preventScroll: true });
    };
    byId("show-worst")?.addEventListener("click", () => {
      const set = this.content.before;
      this.visit({ type: "weak", set, index: set.failures.reduce((a, b) => (set.impact[b] > set.impact[a] ? b : a)) });
    });
    document.onkeydown = (event) => {
      if (event.key === "Escape") this.select(null);
      if (event.key !== "/" || event.target === byId("search")) return;
      event.preventDefault();
      byId("search").focus();
      byId("search").select();
    };
    this.listenToMedia();
  }

  /** Returns the thing that a node or a link is on the map as it is shown. */
  thingOf({ isLink, index }) {
    if (isLink && index >= this.content.network.firstNew) return { type: "new", index };
    let w = (isLink ? this.shown.ofLink : this.shown.ofNode)[index];
    if (isLink && w < 0) w = this.shown.withstoodOf.get(index);
    return w >= 0 ? { type: "weak", set: this.shown, index: w } : { type: isLink ? "link" : "node", index };
  }

  listenToMedia() {
    const root = document.documentElement;
    const prefersDark = matchMedia("(prefers-color-scheme: dark)");
    const darkRule = [...document.styleSheets[0].cssRules].find((rule) => rule.media?.mediaText.includes("dark"));
    const setDark = (isDark) => {
      darkRule.media.mediaText = isDark ? "screen" : "not all";
      this.map.show({});
    };
    prefersDark.onchange = () => this.map.show({});
    byId("theme").onclick = () => setDark(getComputedStyle(root).colorScheme !== "dark");

    // A canvas is printed as it stands, so paint it for paper first: light, sharp and page-wide.
    const setPrinting = (isPrinting) => {
      root.classList.toggle("printing", isPrinting);
      this.map.leastDensity = isPrinting ? 3 : 1;
      this.map.paintNow();
    };
    window.onbeforeprint = () => {
      this.tables.preparePrint();
      setPrinting(true);
    };
    window.onafterprint = () => setPrinting(false);
  }

  setMode(mode) {
    document.body.dataset.mode = mode;
    for (const radio of document.getElementsByName("mode")) radio.checked = radio.value === mode;
    this.map.show({ mode });
  }

  /** Highlights a thing, or nothing, and leaves the view where it is. */
  select(thing) {
    if (thing?.type === "weak" && thing.set === this.content.after) this.setMode("after");
    const selection = thing && this.selector.select(thing, this.shown);
    this.map.show({ selection });
    this.tables.reveal(thing);
    const hadFocus = byId("card-related").contains(document.activeElement);
    showCard(selection, this.selector, (related) => this.visit(related));
    if (hadFocus && selection) byId("card-close").focus({ preventScroll: true });
  }

  /** Selects a thing and brings it into view. */
  visit(thing) {
    this.select(thing);
    const card = byId("card");
    const covered = getComputedStyle(card).position === "absolute" ? card.offsetLeft + card.offsetWidth + 30 : 0;
    this.map.focus(this.selector.box(this.content.selection), covered);
    this.map.frame.scrollIntoView({ block: "nearest" });
  }

  hover(thing, at) {
    byId("tooltip").hidden = !thing;
    this.map.frame.classList.toggle("pointing", Boolean(thing));
    if (!thing) return;
    const isHarmful = thing.type === "weak" && !thing.set.isWithstood(thing.index);
    const lead = isHarmful ? `${this.selector.units.causes} ` : thing.type === "new" ? "new link, " : "";
    showTooltip(this.map.view, at, this.selector.title(thing), lead + this.selector.note(thing));
  }
}

const page = new Page(JSON.parse(byId("data").textContent));
