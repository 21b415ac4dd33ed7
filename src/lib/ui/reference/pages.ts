import { exceptionInfo } from '../../x86/exceptions';
import { sitePath } from '../shell/site-path';

/** `gp` for #GP: the fragment of an exception's entry. */
export const exceptionAnchor = (vector: number): string => exceptionInfo(vector)?.id ?? '';

export const exceptionPath = (vector: number): string =>
  sitePath(`/reference/exceptions/#${exceptionAnchor(vector)}`);
export const rulePath = (id: string): string => sitePath(`/reference/rules/#${id}`);
export const formatPath = (id: string): string => sitePath(`/reference/formats/${id}/`);
