/** Text with nothing from the combining marks upwards is in NFC already, and to look is quicker than to normalise. */
export const MAY_NEED_NFC = /[\u0300-\uffff]/;
