declare module 'lodash-es';
