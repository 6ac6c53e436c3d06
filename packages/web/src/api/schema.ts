/** The part of JSON Schema that the API uses, for parameters and answers alike. */
export interface Schema {
  type?: string | string[];
  description?: string;
  enum?: string[];
  default?: string | number | boolean;
  minimum?: number;
  maximum?: number;
  minLength?: number;
  maxLength?: number;
  items?: Schema;
  maxItems?: number;
  properties?: Record<string, Schema>;
  required?: string[];
}

/** One schema for each field of T, so that the compiler notices when T gains or loses one. */
export type Fields<T> = Record<keyof T, Schema>;

export function object<T>(properties: Fields<T>, optional: (keyof T)[] = []): Schema {
  const required = Object.keys(properties).filter((name) => !optional.includes(name as keyof T));
  return { type: 'object', properties, required };
}

export function list(items: Schema): Schema {
  return { type: 'array', items };
}

export function orNull(schema: Schema): Schema {
  return { ...schema, type: [schema.type as string, 'null'] };
}
