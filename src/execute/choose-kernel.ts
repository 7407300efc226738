import type { RunSettings } from "../config/run-settings.ts";
import { notebookLanguage, usualName } from "../formats/languages.ts";
import { stringField } from "../notebook/json.ts";
import type { Notebook } from "../notebook/model.ts";
import type { Problem } from "../notebook/problem.ts";
import { badAlias, noKernelForLanguage, noSuchKernel } from "./messages.ts";

/** The kernel that a notebook asks for. Without a name, any for its language will do. */
export interface KernelWish {
  readonly name: string | undefined;
  readonly language: string;
}

interface Offer {
  readonly name: string;
  readonly language: string;
}

export function kernelWish({ metadata }: Notebook, { kernel, kernel_aliases = {} }: RunSettings): KernelWish {
  const named = stringField(metadata, "kernelspec", "name") || undefined;
  const aliases = Object.entries(kernel_aliases).map(([pattern, name]) => ({ pattern: wholeName(pattern), name }));
  const alias = aliases.find(({ pattern }) => named !== undefined && pattern.test(named));
  const name = kernel ?? alias?.name ?? named;
  return { name: name === "-" ? undefined : name, language: notebookLanguage(metadata) ?? "python" };
}

/** `offers` are in order of precedence. */
export function chooseKernel<T extends Offer>({ name, language }: KernelWish, offers: readonly T[]): T | undefined {
  if (name === undefined) return offers.find((offer) => speaks(offer, language));
  return offers.find((offer) => offer.name.toLowerCase() === name.toLowerCase());
}

export const speaks = (offer: Offer, language: string): boolean => usualName(offer.language) === usualName(language);

export function kernelMissing({ name, language }: KernelWish, offers: readonly Offer[]): Problem {
  const found = offers.map((offer) => offer.name).sort();
  return name === undefined ? noKernelForLanguage(language, found) : noSuchKernel(name, found);
}

function wholeName(pattern: string): RegExp {
  try {
    return new RegExp(`^(?:${new RegExp(pattern).source})$`);
  } catch {
    throw badAlias(pattern);
  }
}
