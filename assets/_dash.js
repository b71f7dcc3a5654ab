// What the other scripts share. Dash loads assets/ in alphabetical order, so this comes first.

window.dash_clientside ??= {};

const root = document.documentElement;

const dash = {
  /**
   * Undefined if a pattern-matching id is not on the page.
   * @param {Id} id
   */
  props: (id) => dash_component_api.getLayout(id)?.props,

  /**
   * `set_props`, for those that differ: each call makes Dash visit every component.
   * @param {Id} id
   * @param {Props} props
   */
  update(id, props) {
    const now = dash.props(id);
    const changed = Object.entries(props).filter(
      ([name, value]) => now && JSON.stringify(now[name] ?? null) !== JSON.stringify(value),
    );
    if (changed.length) dash_clientside.set_props(id, Object.fromEntries(changed));
  },

  /**
   * What triggered a pattern-matching callback, less the components that have only appeared.
   * @returns {{ id: Record<string, string>, property: string, value: any }[]}
   */
  triggers() {
    /** @type {{ prop_id: string, value: any }[]} */
    const triggered = dash_clientside.callback_context.triggered;
    return triggered
      .filter(({ value }) => value !== null && value !== undefined)
      .map(({ prop_id: name, value }) => {
        const dot = name.lastIndexOf(".");
        return { id: JSON.parse(name.slice(0, dot)), property: name.slice(dot + 1), value };
      });
  },
};

/**
 * @param {string} selector
 * @param {ParentNode} within
 */
const findAll = (selector, within = document) =>
  /** @type {HTMLElement[]} */ ([...within.querySelectorAll(selector)]);
