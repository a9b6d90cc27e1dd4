import type { TypeBits } from '../../binding/native.js';
import type { StorageClass } from '../types/results.js';

export const STORAGE_CLASSES: readonly StorageClass[] = ['integer', 'real', 'text', 'blob'];

const LISTS = Array.from({ length: 16 }, (_, bits) =>
  Object.freeze(STORAGE_CLASSES.filter((_name, index) => bits & (1 << index))),
);

export function storageClassesOf(bits: TypeBits): readonly StorageClass[] {
  return LISTS[bits] as readonly StorageClass[];
}

export function bitsOf(classes: readonly StorageClass[]): TypeBits {
  return classes.reduce((bits, name) => bits | (1 << STORAGE_CLASSES.indexOf(name)), 0);
}
