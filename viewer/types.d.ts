/** What the server answers. The records of its packages `screen`, `source` and `compare` mirror these. */
declare namespace Api {
  type Params = Record<string, string | number | boolean | undefined>;
  type Page<T> = { count: number; rows: T[] };
  type Source = { name: string; format: string; deleted: boolean; dirty: boolean; replayed: boolean };
  type Mark = "same" | "added" | "removed" | "changed" | "attributes" | "time";

  type KeyRow = {
    path: string;
    name: string;
    /** -1 if there may be some. */
    subkeys: number;
    deleted: boolean;
    tombstone?: boolean;
    link?: boolean;
    damaged?: boolean;
    mark?: Mark;
    changes?: number;
  };
  type Step = { path: string; index: number; siblings: number };
  type Grant = { type: string; who: string; rights: string; scope: string; inherited: boolean };
  type Permissions = {
    sddl: string;
    owner?: string;
    group?: string;
    hasAccessList: boolean;
    entries: Grant[];
  };
  type Key = {
    path: string;
    name: string;
    time?: string;
    className?: string;
    linkTarget?: string;
    flags: number;
    deleted: boolean;
    tombstone: boolean;
    permissions?: Permissions;
  };
  type Value = {
    path: string;
    name: string;
    type: string;
    size: number;
    form: "text" | "lines" | "number" | "decoded" | "hex" | "lost" | "damaged";
    text: string;
    cut: boolean;
    hiddenBytes: number;
    deleted: boolean;
    tombstone: boolean;
  };
  type Origin = { file?: string; offset?: number; inMap: boolean; alsoIn: string[] };
  type Place = {
    trail: Step[];
    key: Key;
    keyOrigin: Origin;
    leadsTo?: string;
    subkeys: number;
    values: number;
    damage: string[];
    value?: Value;
    valueOrigin?: Origin;
    firstValues?: Value[];
    valueIndex: number;
  };
  type KnownKey = { group: string; label: string; owner: string; path: string };

  type Log = { file: string; applied: boolean; sha256?: string };
  type File = {
    path: string;
    file: string;
    format?: string;
    state: string;
    encoding?: string;
    sha256?: string;
    logs: Log[];
  };
  type Machine = {
    path: string;
    folder: string;
    computerName?: string;
    windowsVersion?: string;
    timeZone?: string;
    users: { id: string; name: string }[];
  };
  type Diagnostic = { code: string; path: string; offset?: number; message: string; damage: boolean };
  type Overview = {
    format: string;
    size: number;
    rootKey: string;
    machines: Machine[];
    files: File[];
    diagnostics: Diagnostic[];
  };
  type Ranked = { path: string; size: number };
  type Statistics = {
    keys: number;
    values: number;
    dataBytes: number;
    types: { type: string; values: number; bytes: number }[];
    fullestKeys: Ranked[];
    largestValues: Ranked[];
  };

  type Match = {
    field: "KEY_NAME" | "VALUE_NAME" | "DATA" | "BYTES";
    before: string;
    matched: string;
    after: string;
  };
  type Hit = {
    path: string;
    keyPath: string;
    keyName: string;
    time?: string;
    deleted: boolean;
    value?: Value;
    matches: Match[];
  };
  type SearchStatus = { keys: number; done: boolean; limited: boolean; warnings: string[]; failure?: string };

  type Extent = {
    keys: number;
    first: number;
    last: number;
    likelyFirst: number;
    likelyLast: number;
    warnings: string[];
  };
  type Event = { time: string; path: string };

  type Hive = { file: string; path: string; state: string };
  type Cell = { offset: number; size: number; kind: string; state: string };
  type Finding = { offset: number; error: boolean; message: string };
  type HiveMap = {
    size: number;
    rowBytes: number;
    totals: { kind: string; state: string; cells: number; bytes: number }[];
    stripes: Record<string, number>[];
    findings: Finding[];
  };

  type LogStep = {
    number: number;
    log: string;
    sequence: number;
    changes: number;
    alreadyStored: boolean;
    unsound: boolean;
  };
  /** Bit n of `changed` says that side n differs from the one before it. */
  type MergedValue = { id: string; name: string; mark: Mark; changed: number; sides: (Value | null)[] };
  type MergedPlace = {
    sides: string[];
    warnings: string[];
    total: number;
    number: number;
    previous?: string;
    next?: string;
    path: string;
    trail: Step[];
    keys: (Key | null)[];
    values: number;
    value?: MergedValue;
    valueIndex: number;
    firstDifference: number;
  };

  interface Answers {
    sources: Source[];
    place: Place;
    "subkey-starting": { index: number };
    "known-keys": KnownKey[];
    overview: Overview;
    "overview-details": { header: Record<string, string>; hivesOutsideView: string[] };
    statistics: Statistics;
    "export-report": { unknown?: boolean; entries?: number; notes?: string[]; failure?: string };
    timeline: Extent;
    "timeline-bars": { counts: number[]; earlier: number; later: number };
    hives: Hive[];
    map: HiveMap;
    "map-cell": Cell;
    "map-owner": { path?: string; shown: boolean };
    "map-place": { hive: number; at: number };
    history: LogStep[];
    "compare-place": MergedPlace;
  }

  /** The routes that answer with a page of such rows. */
  interface Rows {
    subkeys: KeyRow;
    values: Value;
    "timeline-keys": Event;
    "map-rows": Cell[];
    "compare-subkeys": KeyRow;
    "compare-values": MergedValue;
  }
}

type Children = import("preact").ComponentChildren;

/** The parameters of a screen, as its URL has them. */
type Where = Record<string, string | undefined>;
/** A screen calls `onOpened` when its answer may have opened another hive. */
type ScreenProps = { where: Where; sources: Api.Source[]; onOpened: () => void };
