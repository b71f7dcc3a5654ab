// The shapes of what the server sends, and the libraries' globals. Only tsc reads this.

type Props = Record<string, any>;
type Id = string | Record<string, string>;
/** The text of each control, by key. */
type Texts = Record<string, string>;
/** One of the events in components/web/session.py. */
type UserEvent = [name: string, value: any];
type Figure = { data: Props[]; layout: Props };
/** A label, as pairs of a tag ("sub", "sup" or "") and plain text. */
type Runs = [tag: string, text: string][];

/** What the scripts use of `Answer`, in components/web/answer.py. */
interface Answer {
  texts: Texts;
  errors: Texts;
  /** Empty if there are errors. */
  query: string;
  pinnable: Texts;
  python: string;
  done: number;
  total: number;
  figures: Record<string, Figure>;
  latex: Texts;
  play_through: number | null;
  controls: Record<string, { text: string; slider: Props | null }>;
  downloads: Texts;
}

declare var dash_clientside: Props;
declare const dash_component_api: { getLayout(id: Id): { props?: Props } | undefined };
declare const Plotly: Props;
