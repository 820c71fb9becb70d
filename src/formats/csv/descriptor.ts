import { type Format, SHARED_OPTIONS } from "../descriptor.js";
import { labelsBeside, labelsPath } from "./companions.js";

export const TSV: Format = {
  extensions: ["tsv", "tab"],
  options: SHARED_OPTIONS,
  companions: (path) => [labelsBeside(path)],
  writesBeside: labelsPath,
  reader: () => import("./read.js"),
  writer: () => import("./write.js"),
};

export const CSV: Format = {
  ...TSV,
  extensions: ["csv"],
  signature: /(?:^|[,;\t|])[" ]{0,9}(?:from|source|src|origin|start|tail)[\w "]{0,20}(?:[,;\t|]|$)/im,
};
