/** The part of JSON Schema in which settings are declared. One declaration both checks a config file and is published. */
export type Shape = { readonly description?: string } & (
  | { readonly type: "boolean" }
  | { readonly type: "string"; readonly enum?: readonly string[] }
  | { readonly type: "number" | "integer"; readonly minimum?: number }
  | { readonly type: "array"; readonly items: Shape }
  | {
      readonly type: "object";
      readonly properties?: Shapes;
      readonly additionalProperties?: Shape | true;
      readonly required?: readonly string[];
    }
  | { readonly anyOf: readonly Shape[] }
);

export type Shapes = Readonly<Record<string, Shape>>;

/** The declaration of every key of a settings interface. */
export type ShapesOf<Settings> = Readonly<Record<keyof Settings, Shape>>;
