package dev.biquadc.compatibility;

import static java.util.stream.Collectors.joining;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** What code in another package can do with a class, and what a subclass of it must implement. */
final class JavaSignatures {
  private static final Set<Class<?>> IMPLIED = Set.of(Object.class, Record.class, Enum.class);
  private static final Set<String> OF_OBJECT = Set.of("equals", "hashCode", "toString");

  private JavaSignatures() {}

  static boolean isVisible(Class<?> type) {
    Class<?> outer = type.getEnclosingClass();
    return isVisible(type.getModifiers()) && (outer == null || isVisible(outer));
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  /** Inherited members count as the class's own, so a member may move up to a supertype. */
  static void add(Surface surface, String owner, Class<?> type) {
    surface.offers(
        owner, modifiers(type.getModifiers()) + kind(type) + variables(type.getTypeParameters()));
    boolean open = isOpen(type);
    if (open) {
      surface.offers(owner, "can be extended");
    }
    for (Constructor<?> constructor : visible(type.getDeclaredConstructors())) {
      String call = Modifier.isAbstract(type.getModifiers()) ? "super" : "new";
      surface.offers(owner, modifiers(constructor.getModifiers()) + call + parameters(constructor));
    }
    for (Class<?> ancestor : ancestry(type).toList()) {
      Stream.concat(
              Stream.ofNullable(ancestor.getGenericSuperclass()),
              Arrays.stream(ancestor.getGenericInterfaces()))
          .filter(parent -> isVisible(raw(parent)) && !IMPLIED.contains(raw(parent)))
          .forEach(parent -> surface.offers(owner, "is a " + name(parent)));
      if (ancestor == type || !ancestor.getModule().isNamed()) {
        addMembers(surface, owner, type, ancestor);
      }
    }
    if (open) {
      Stream.concat(Arrays.stream(type.getMethods()), Arrays.stream(type.getDeclaredMethods()))
          .filter(method -> Modifier.isAbstract(method.getModifiers()))
          .forEach(method -> surface.requires(owner, signature(method)));
    }
  }

  private static void addMembers(Surface surface, String owner, Class<?> type, Class<?> declarer) {
    for (Field field : visible(declarer.getDeclaredFields())) {
      String declaration =
          modifiers(field.getModifiers()) + name(field.getGenericType()) + " " + field.getName();
      surface.offers(owner, field.isEnumConstant() ? field.getName() : declaration);
      if (!Modifier.isFinal(field.getModifiers())) {
        surface.offers(owner, "can assign " + field.getName());
      }
    }
    for (Method method : visible(declarer.getDeclaredMethods())) {
      boolean isStatic = Modifier.isStatic(method.getModifiers());
      boolean inherited = declarer == type || !(isStatic && declarer.isInterface());
      if (inherited && !OF_OBJECT.contains(method.getName())) {
        surface.offers(owner, signature(method));
        if (isOpen(type) && !isStatic && !Modifier.isFinal(method.getModifiers())) {
          surface.offers(owner, "can override " + signature(method));
        }
      }
    }
  }

  private static boolean isOpen(Class<?> type) {
    return !type.isSealed()
        && !Modifier.isFinal(type.getModifiers())
        && (type.isInterface() || !visible(type.getDeclaredConstructors()).isEmpty());
  }

  private static Stream<Class<?>> ancestry(Class<?> type) {
    Stream<Class<?>> parents =
        Stream.concat(Stream.ofNullable(type.getSuperclass()), Arrays.stream(type.getInterfaces()));
    return Stream.concat(
        Stream.of(type),
        parents.filter(parent -> !IMPLIED.contains(parent)).flatMap(JavaSignatures::ancestry));
  }

  private static Class<?> raw(Type type) {
    return (Class<?>) (type instanceof ParameterizedType generic ? generic.getRawType() : type);
  }

  private static <M extends Member> List<M> visible(M[] members) {
    return Arrays.stream(members)
        .filter(member -> isVisible(member.getModifiers()) && !member.isSynthetic())
        .toList();
  }

  private static String kind(Class<?> type) {
    return type.isInterface()
        ? "interface"
        : type.isEnum() ? "enum" : type.isRecord() ? "record" : "class";
  }

  private static String modifiers(int modifiers) {
    String words = Modifier.toString(modifiers & (Modifier.PROTECTED | Modifier.STATIC));
    return words.isEmpty() ? "" : words + " ";
  }

  private static String signature(Method method) {
    return modifiers(method.getModifiers())
        + name(method.getGenericReturnType())
        + " "
        + method.getName()
        + parameters(method);
  }

  private static String parameters(Executable executable) {
    String types = names(executable.getGenericParameterTypes());
    String thrown = names(executable.getGenericExceptionTypes());
    return variables(executable.getTypeParameters())
        + "("
        + (executable.isVarArgs() ? types.replaceFirst("\\[]$", "...") : types)
        + ")"
        + (thrown.isEmpty() ? "" : " throws " + thrown);
  }

  private static String variables(TypeVariable<?>[] variables) {
    return variables.length == 0
        ? ""
        : Arrays.stream(variables)
            .map(variable -> variable.getName() + " extends " + names(variable.getBounds()))
            .collect(joining(", ", "<", ">"));
  }

  private static String names(Type[] types) {
    return Arrays.stream(types).map(JavaSignatures::name).collect(joining(", "));
  }

  private static String name(Type type) {
    return type.getTypeName().replaceAll("\\b(dev\\.biquadc|java\\.lang|java\\.util)\\.", "");
  }
}
