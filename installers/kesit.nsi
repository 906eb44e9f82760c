; Installs Kesit for one user. toolchain.py defines BUNDLE, ICON, RUNTIME, SETUP, TARGET and VERSION.
Target ${TARGET}
Unicode true
SetCompressor /SOLID lzma
SetCompressorDictSize 32
RequestExecutionLevel user
ManifestDPIAware true

!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include WordFunc.nsh
!include x64.nsh

!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Kesit"
!define CLASSES "Software\Classes"
!define FILE_TYPE "Kesit.Project"
!define SETTINGS "$LOCALAPPDATA\Kesit\settings.ini"

Name "Kesit"
OutFile "${SETUP}"
BrandingText "Kesit ${VERSION}"
InstallDir "$LOCALAPPDATA\Programs\Kesit"
InstallDirRegKey HKCU "${UNINSTALL_KEY}" "InstallLocation"
AllowSkipFiles off

VIProductVersion "${VERSION}.0"
VIAddVersionKey /LANG=0 "ProductName" "Kesit"
VIAddVersionKey /LANG=0 "ProductVersion" "${VERSION}"
VIAddVersionKey /LANG=0 "FileVersion" "${VERSION}"
VIAddVersionKey /LANG=0 "FileDescription" "Kesit setup"
VIAddVersionKey /LANG=0 "CompanyName" "The Kesit project"
VIAddVersionKey /LANG=0 "LegalCopyright" "The Kesit project, MIT licence"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_LANGDLL_ALLLANGUAGES
!define MUI_LANGDLL_WINDOWTITLE "Kesit"
!define MUI_LANGDLL_INFO "Dil / Language"
!define MUI_LANGDLL_REGISTRY_ROOT HKCU
!define MUI_LANGDLL_REGISTRY_KEY "${UNINSTALL_KEY}"
!define MUI_LANGDLL_REGISTRY_VALUENAME "SetupLanguage"
!define MUI_WELCOMEPAGE_TEXT "$(Welcome)"
!define MUI_FINISHPAGE_RUN "$INSTDIR\kesit-desktop.exe"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "$(ProjectsStay)"

!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE "English"
!insertmacro MUI_LANGUAGE "Turkish"
!insertmacro MUI_RESERVEFILE_LANGDLL

!macro Text name english turkish
  LangString ${name} ${LANG_ENGLISH} "${english}"
  LangString ${name} ${LANG_TURKISH} "${turkish}"
!macroend
!insertmacro Text LanguageCode "en" "tr"
!insertmacro Text ProjectType "Kesit project" "Kesit projesi"
!insertmacro Text Welcome \
  "Kesit ${VERSION} will be installed for you alone. It needs no administrator rights and no network.$\n$\nKesit is free software under the MIT licence, with no warranty. The engineer who signs a result answers for it." \
  "Kesit ${VERSION} yalnızca sizin hesabınıza kurulacak. Yönetici yetkisi ve ağ bağlantısı gerekmez.$\n$\nKesit, MIT lisanslı özgür bir yazılımdır ve garanti verilmez. Bir sonucun sorumluluğu onu imzalayan mühendise aittir."
!insertmacro Text ProjectsStay \
  "Kesit will be removed from this folder. Your projects and settings stay." \
  "Kesit bu klasörden kaldırılacak. Projeleriniz ve ayarlarınız silinmez."
!insertmacro Text StillRunning \
  "Kesit is running. Save your work, close it and try again." \
  "Kesit çalışıyor. Çalışmanızı kaydedin, programı kapatın ve yeniden deneyin."
!insertmacro Text CannotWrite \
  "You cannot write to $INSTDIR. Run the setup again and choose another folder." \
  "$INSTDIR klasörüne yazılamıyor. Kurulumu yeniden başlatıp başka bir klasör seçin."
!insertmacro Text PathTooLong \
  "Your PATH is too long to change safely, so it was left as it is." \
  "PATH değişkeniniz güvenle değiştirilemeyecek kadar uzun; olduğu gibi bırakıldı."

; Windows does not let a running program be opened for writing.
!macro RequireClosed program
  ${DoWhile} ${FileExists} "${program}"
    ClearErrors
    FileOpen $0 "${program}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(StillRunning)" /SD IDCANCEL IDCANCEL`
      SetErrorLevel 2
      Abort
    ${EndIf}
  ${Loop}
!macroend

; Adds a folder to the user's PATH, or removes it. NSIS reads a value that is too long for it as an empty one,
; and writing that back would wipe the PATH, so Windows is asked for the size first.
!macro EditPath action folder
  System::Call 'advapi32::RegGetValueW(p 0x80000001, w "Environment", w "Path", i 0x1000FFFF, p 0, p 0, *i 0 r1) i .r0'
  StrLen $2 "${folder}"
  IntOp $1 $1 / 2
  IntOp $1 $1 + $2
  IntOp $1 $1 + 4
  ${If} $1 >= ${NSIS_MAX_STRLEN}
    DetailPrint "$(PathTooLong)"
  ${ElseIf} $0 = 0
  ${OrIf} $0 = 2 ; There is no such value yet.
    ReadRegStr $0 HKCU "Environment" "Path"
    ${WordReplace} ";$0;" ";${folder};" ";" "+" $0
    StrCpy $0 $0 -1
    !if ${action} == add
      ${IfThen} $0 == ";" ${|} StrCpy $0 "" ${|}
      StrCpy $0 "$0;${folder}"
    !endif
    StrCpy $0 $0 "" 1
    ${If} $0 == ""
      DeleteRegValue HKCU "Environment" "Path"
    ${Else}
      WriteRegExpandStr HKCU "Environment" "Path" $0
    ${EndIf}
    SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=1000
  ${EndIf}
!macroend

; Only what the setup wrote is deleted: the folder may also hold projects.
!macro RemoveProgram folder
  !insertmacro RequireClosed "${folder}\kesit-desktop.exe"
  !insertmacro RequireClosed "${folder}\kesit.exe"
  RMDir /r "${folder}\${RUNTIME}"
  Delete "${folder}\kesit-desktop.exe"
  Delete "${folder}\kesit.exe"
  Delete "${folder}\LICENSE.txt"
  Delete "${folder}\THIRD-PARTY-LICENCES.txt"
  Delete "${folder}\uninstall-kesit.exe"
  RMDir "${folder}"
  !insertmacro EditPath remove "${folder}"
!macroend

!macro AnnounceFileTypes
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Function .onInit
  ${IfNot} ${AtLeastWin10}
  ${OrIfNot} ${RunningX64}
    MessageBox MB_ICONSTOP "Kesit için 64 bit Windows 10 veya üstü gerekir.$\nKesit needs 64-bit Windows 10 or later." /SD IDOK
    Abort
  ${EndIf}
  !insertmacro MUI_LANGDLL_DISPLAY
FunctionEnd

Function un.onInit
  ; Not MUI_UNGETLANGUAGE: after a silent install it would ask.
  ReadRegStr $0 HKCU "${UNINSTALL_KEY}" "SetupLanguage"
  ${IfThen} $0 != "" ${|} StrCpy $LANGUAGE $0 ${|}
FunctionEnd

Section
  ; Before the older version goes, make sure that the new one can be written.
  CreateDirectory "$INSTDIR"
  ClearErrors
  FileOpen $0 "$INSTDIR\kesit-setup.tmp" w
  ${If} ${Errors}
    MessageBox MB_ICONSTOP "$(CannotWrite)" /SD IDOK
    SetErrorLevel 2
    Abort
  ${EndIf}
  FileClose $0
  Delete "$INSTDIR\kesit-setup.tmp"

  ReadRegStr $R0 HKCU "${UNINSTALL_KEY}" "InstallLocation"
  ${If} $R0 != ""
  ${AndIf} ${FileExists} "$R0\uninstall-kesit.exe"
    !insertmacro RemoveProgram "$R0"
  ${EndIf}
  ${If} ${FileExists} "$INSTDIR\${RUNTIME}\*.*" ; A portable copy
    !insertmacro RemoveProgram "$INSTDIR"
  ${EndIf}

  SetOutPath "$INSTDIR"
  File /r "${BUNDLE}\*"
  WriteUninstaller "$INSTDIR\uninstall-kesit.exe"
  CreateShortcut "$SMPROGRAMS\Kesit.lnk" "$INSTDIR\kesit-desktop.exe"
  !insertmacro EditPath add "$INSTDIR"

  WriteRegStr HKCU "${CLASSES}\.kesit" "" "${FILE_TYPE}"
  WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}" "" "$(ProjectType)"
  WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}\DefaultIcon" "" "$INSTDIR\kesit-desktop.exe,0"
  WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}\shell\open\command" "" '"$INSTDIR\kesit-desktop.exe" "%1"'
  !insertmacro AnnounceFileTypes

  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayName" "Kesit"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayIcon" "$INSTDIR\kesit-desktop.exe,0"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "Publisher" "The Kesit project"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "UninstallString" '"$INSTDIR\uninstall-kesit.exe"'
  WriteRegStr HKCU "${UNINSTALL_KEY}" "QuietUninstallString" '"$INSTDIR\uninstall-kesit.exe" /S'
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoModify" 1
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoRepair" 1
  SectionGetSize 0 $0
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" "EstimatedSize" $0

  ; Kesit first opens in the language that was chosen for the setup.
  ReadINIStr $0 "${SETTINGS}" "General" "language"
  ${If} $0 == ""
  ${AndIfNot} ${Silent}
    CreateDirectory "$LOCALAPPDATA\Kesit"
    WriteINIStr "${SETTINGS}" "General" "language" "$(LanguageCode)"
  ${EndIf}
SectionEnd

Section "Uninstall"
  SetOutPath "$TEMP"
  !insertmacro RemoveProgram "$INSTDIR"
  Delete "$SMPROGRAMS\Kesit.lnk"
  ReadRegStr $0 HKCU "${CLASSES}\.kesit" ""
  ${If} $0 == "${FILE_TYPE}"
    DeleteRegKey HKCU "${CLASSES}\.kesit"
  ${EndIf}
  DeleteRegKey HKCU "${CLASSES}\${FILE_TYPE}"
  DeleteRegKey HKCU "${UNINSTALL_KEY}"
  !insertmacro AnnounceFileTypes
SectionEnd
