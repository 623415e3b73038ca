import type { Name } from "../../../lambda/xml/names.ts";

/** What the samples show of one element in one place, or of one type that xsi:type names. */
export class Profile {
  readonly name: Name;
  /** The namespace of the schema file that describes it. */
  readonly home: string;
  readonly attributes = new Map<string, AttributeProfile>();
  readonly children = new Map<string, ChildProfile>();
  /** How many elements were seen, and how many of those were not nil. */
  count = 0;
  filled = 0;
  nillable = false;
  /** Some element chose its own type with xsi:type. */
  isTyped = false;
  /** Whether there was more than white space, and whether there was not even that. */
  hasText = false;
  isEmpty = true;
  textType: string | undefined;

  constructor(name: Name, home: string) {
    this.name = name;
    this.home = home;
  }
}

export interface AttributeProfile {
  readonly name: Name;
  count: number;
  type: string | undefined;
}

export interface ChildProfile {
  readonly uri: string;
  /** Undefined for a wildcard, which stands for all the children in a namespace that is not described. */
  readonly profile: Profile | undefined;
  /** How many parents had it. */
  parents: number;
  repeats: boolean;
  /** The children that were seen straight before it. */
  readonly after: Set<ChildProfile>;
}
