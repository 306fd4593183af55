/** What runs in the page. It is embedded as its own source text, so it may use nothing from outside itself. */

export interface PageData {
  readonly threshold: number;
  readonly routines: Readonly<
    Record<string, { readonly histogram: readonly number[]; readonly byOrder: Readonly<Record<number, number>> }>
  >;
}

export function pageScript({ routines, threshold }: PageData): void {
  const [WIDTH, HEIGHT, LEFT, BOTTOM] = [520, 210, 46, 182];
  const byId = (id: string): HTMLInputElement => document.getElementById(id) as HTMLInputElement;
  let chosen = '';

  function add(parent: Element, tag: string, attributes: Record<string, number | string>, text = ''): Element {
    const child = parent.appendChild(document.createElementNS('http://www.w3.org/2000/svg', tag));
    for (const [name, value] of Object.entries(attributes)) child.setAttribute(name, String(value));
    child.textContent = text;
    return child;
  }

  /** Clears a chart, draws a logarithmic scale from 10^low to 10^high, and gives the height of a value on it. */
  function frame(svg: Element, low: number, high: number): (value: number) => number {
    svg.replaceChildren();
    svg.setAttribute('viewBox', `0 0 ${WIDTH} ${HEIGHT}`);
    const y = (value: number): number =>
      BOTTOM - ((BOTTOM - 10) * (Math.max(low, Math.log10(value)) - low)) / (high - low);
    for (let power = Math.ceil(low); power <= high; power += Math.ceil((high - low) / 7)) {
      add(svg, 'line', { x1: LEFT, x2: WIDTH, y1: y(10 ** power), y2: y(10 ** power) });
      add(
        svg,
        'text',
        { x: LEFT - 6, y: y(10 ** power) + 4, 'text-anchor': 'end' },
        Math.abs(power) < 4 ? String(10 ** power) : `1e${power}`,
      );
    }
    return y;
  }

  function drawHistogram(counts: number[]): void {
    const svg = byId('histogram');
    const y = frame(svg, -0.5, Math.max(1, Math.ceil(Math.log10(Math.max(1, ...counts)))));
    const width = (WIDTH - LEFT) / (counts.length || 1);
    for (const [bin, count] of counts.entries()) {
      const [x, from] = [LEFT + bin * width, bin === 0 ? 0 : 2 ** (bin - 4)];
      const label = from > 0 && from < 1 ? `1/${1 / from}` : String(from);
      if (bin % 2 === 0) add(svg, 'text', { x, y: BOTTOM + 16, 'text-anchor': 'middle' }, label);
      if (count === 0) continue;
      const bar = add(svg, 'rect', {
        x: x + 1,
        y: y(count),
        width: width - 2,
        height: BOTTOM - y(count),
        class: from >= threshold ? 'over' : 'mark',
      });
      add(bar, 'title', {}, `${count} ratios from ${label}`);
    }
    const limit = LEFT + Math.min(counts.length, Math.max(0, Math.log2(threshold) + 4)) * width;
    add(svg, 'line', { x1: limit, x2: limit, y1: 10, y2: BOTTOM, class: 'limit' });
  }

  function drawOrders(worst: Map<number, number>): void {
    const svg = byId('orders');
    const y = frame(svg, -2, Math.ceil(Math.log10(Math.max(2 * threshold, ...worst.values()))));
    const span = Math.log1p(Math.max(1, ...worst.keys()));
    let labelled = -Infinity;
    for (const [order, ratio] of [...worst].sort(([p], [q]) => p - q)) {
      const x = LEFT + 12 + ((WIDTH - LEFT - 30) * Math.log1p(order)) / span;
      add(
        add(svg, 'circle', { cx: x, cy: y(ratio), r: 4, class: ratio >= threshold ? 'over' : 'mark' }),
        'title',
        {},
        `order ${order}: ${ratio.toPrecision(3)}`,
      );
      if (x - labelled < 26) continue;
      add(svg, 'text', { x, y: BOTTOM + 16, 'text-anchor': 'middle' }, String(order));
      labelled = x;
    }
    add(svg, 'line', { x1: LEFT, x2: WIDTH, y1: y(threshold), y2: y(threshold), class: 'limit' });
  }

  function filter(): void {
    const words = byId('search').value.toLowerCase().split(/\s+/);
    const [standing, input, kind] = ['standing', 'input', 'kind'].map((id) => byId(id).value);
    const wanted = { routine: chosen, standing, input, kind };
    const articles = [...document.querySelectorAll<HTMLElement>('article')];
    for (const article of articles) {
      const picked = Object.entries(wanted).every(([name, value]) => !value || value === article.dataset[name]);
      article.hidden = !picked || !words.every((word) => article.textContent?.toLowerCase().includes(word));
    }
    // A finding that is asked for must not lie in a closed cause.
    const filtered = [...words, ...Object.values(wanted)].some(Boolean);
    for (const cause of document.querySelectorAll('details')) cause.open = filtered;
    byId('causes').classList.toggle('filtered', filtered);
    byId('shown').textContent =
      `${articles.filter(({ hidden }) => !hidden).length} of ${articles.length} findings${chosen && `, for ${chosen}`}`;
  }

  function choose(name: string): void {
    chosen = name;
    const counts: number[] = [];
    const worst = new Map<number, number>();
    for (const { histogram, byOrder } of name ? [routines[name] ?? []].flat() : Object.values(routines)) {
      for (const [bin, count] of histogram.entries()) counts[bin] = (counts[bin] ?? 0) + count;
      for (const [order, ratio] of Object.entries(byOrder))
        worst.set(Number(order), Math.max(ratio, worst.get(Number(order)) ?? 0));
    }
    drawHistogram(counts);
    drawOrders(worst);
    byId('chosen').textContent = name || 'all routines';
    for (const cell of document.querySelectorAll<HTMLElement>('button.cell'))
      cell.setAttribute('aria-pressed', String(cell.dataset.routine === name));
    filter();
  }

  byId('map').addEventListener('click', ({ target }) => {
    const name = (target as HTMLElement).dataset.routine;
    if (!name) return;
    choose(name === chosen ? '' : name);
    byId('chosen').scrollIntoView({ block: 'nearest' });
  });
  byId('filters').addEventListener('input', filter);
  byId('filters').addEventListener('submit', (event) => event.preventDefault());
  byId('filters').addEventListener('reset', () => setTimeout(choose, 0, ''));
  choose('');
}
