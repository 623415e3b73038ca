import type { IntlMessageFormat } from "intl-messageformat";
import type { Encoders } from "../codes/draw.ts";

export function loadMessageFormat(): typeof IntlMessageFormat;
export function loadEncoders(): Encoders;
